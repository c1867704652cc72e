using MarkovDsl.Studies;

namespace MarkovDsl.Features.Fitting;

/// <summary>What a report shows of a fit, whatever the type of its model.</summary>
internal interface IFit
{
    double LogLikelihood { get; }

    double Aic { get; }

    IReadOnlyList<string> Covariates { get; }

    IReadOnlyList<string> Warnings { get; }

    StateShares Shares(IEnumerable<double>? times, SolverOptions? options, CancellationToken cancellationToken);
}
