using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>An answer, with the value of each subsystem's states for when its components are asked about.</summary>
/// <param name="Reading">The figures.</param>
/// <param name="Accuracy">Their accuracy.</param>
/// <param name="Values">For a subsystem's number, the probability of or time in each of its states.</param>
internal sealed record Answer(Reading Reading, Accuracy Accuracy, Func<int, double[]> Values);

/// <summary>Independent subsystems, each solved apart, and the conditions through which they are joined.</summary>
internal sealed class Combination
{
    /// <summary>A subsystem is not asked for more than this, which rounding would deny it.</summary>
    private const double FinestTolerance = 2e-13;

    private static readonly Accuracy Exact = new(SolverMethod.Elimination, 0, isProven: false, 0);

    private readonly SolveContext context;
    private readonly int[] read;
    private readonly int sharing;

    /// <param name="subsystems">The subsystems.</param>
    /// <param name="query">What is asked, in conditions on their components.</param>
    /// <param name="context">The caller's options.</param>
    public Combination(Subsystem[] subsystems, Query query, SolveContext context)
    {
        var (_, conditions, withFailures) = query;
        (Subsystems, WithFailures, this.context) = (subsystems, withFailures, context);
        var subsystemOf = new int[subsystems.SelectMany(each => each.Components).DefaultIfEmpty().Max() + 1];
        foreach (var (number, subsystem) in subsystems.Index())
        {
            foreach (int component in subsystem.Components)
            {
                subsystemOf[component] = number;
            }
        }

        var guide = query.SharesOrder ? conditions[0].Ranks() : null;
        Diagrams =
        [
            .. conditions.Select(each => new LayeredDiagram(
                each,
                guide,
                subsystems,
                subsystemOf,
                context.CancellationToken
            )),
        ];
        var lumpings = Diagrams
            .SelectMany(
                (diagram, index) => diagram.Lumpings.Select(each => (each.Subsystem, each.Lumping, IsFirst: index == 0))
            )
            .ToLookup(each => each.Subsystem);

        // A subsystem with states left out is always solved, since a condition may fail only in those.
        read =
        [
            .. Enumerable
                .Range(0, subsystems.Length)
                .Where(number => lumpings.Contains(number) || subsystems[number].Chain.LeftOut is not null),
        ];
        sharing = subsystems.Count(NeedsFigures);
        Evolutions = new Evolution[subsystems.Length];
        foreach (var (number, subsystem) in subsystems.Index())
        {
            var figures = lumpings[number].SelectMany(each => each.Lumping.Functionals(withFailures && each.IsFirst));
            Evolutions[number] = new(subsystem.Chain, NeedsFigures(subsystem) ? [.. figures] : []);
        }

        Calendar = new(read.SelectMany(number => subsystems[number].Chain.Cluster.Schedules));
    }

    public Subsystem[] Subsystems { get; }

    public Evolution[] Evolutions { get; }

    public LayeredDiagram[] Diagrams { get; }

    public bool WithFailures { get; }

    /// <summary>The tests of the subsystems that matter to the conditions.</summary>
    public TestCalendar Calendar { get; }

    /// <summary>The numbers of those subsystems.</summary>
    public IReadOnlyList<int> Relevant => read;

    public SolveContext Context => context;

    /// <summary>A bound on the rate at which they move, all together.</summary>
    public double FastestRate => read.Sum(number => Subsystems[number].Repeats * Evolutions[number].FastestRate);

    /// <summary>Whether each figure is a weighted sum over one chain, so that its integral follows from the chain's.</summary>
    public bool IsLinear =>
        Array.TrueForAll(Diagrams, diagram => diagram.Lumpings.Count() <= 1)
        && Array.TrueForAll(read, number => Subsystems[number].Repeats == 1)
        && !TestsCanFail;

    /// <summary>Whether a test itself may be a failure that must be counted.</summary>
    public bool TestsCanFail { get; init; }

    /// <summary>The figures, given the distribution of each relevant subsystem.</summary>
    public Reading Read(double[][] values)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        var reading = new Reading(Diagrams.Length);
        for (int index = 0; index < Diagrams.Length; index++)
        {
            var (holds, fails, failures) = Diagrams[index].Weigh(values, WithFailures && index == 0);
            reading.Holds(index) = holds;
            reading.Fails(index) = fails;
            reading.Failures += failures;
        }

        foreach (int number in read)
        {
            if (Subsystems[number].Chain.LeftOut is { } leftOut)
            {
                reading.LeftOut += Subsystems[number].Repeats * Sum.OfProducts(values[number], leftOut.Probability);
                reading.Leak += Subsystems[number].Repeats * Sum.OfProducts(values[number], leftOut.Rate);
            }
        }

        return reading;
    }

    /// <summary>Solves each relevant subsystem for several results at once.</summary>
    /// <param name="results">The number of results that each gives.</param>
    /// <param name="solve">Solves the subsystem of a number.</param>
    /// <param name="steps">How many such solves follow each other, and so share the tolerance.</param>
    /// <returns>For each result, the values by subsystem and their joint accuracy.</returns>
    public (double[][] Values, Accuracy Accuracy)[] SolveEach(
        int results,
        Func<int, SolveContext, Solution[]> solve,
        double steps = 1
    )
    {
        var joined = new (double[][] Values, Accuracy Accuracy)[results];
        for (int i = 0; i < results; i++)
        {
            joined[i] = (new double[Subsystems.Length][], Exact);
        }

        foreach (int number in read)
        {
            var subsystem = Subsystems[number];
            foreach (var (i, (values, own)) in solve(number, ShareOf(subsystem, steps)).Index())
            {
                double error = (own.Error + (4 * Rounding.Unit)) * subsystem.Magnification;
                joined[i].Values[number] = values;
                joined[i].Accuracy = Join(joined[i].Accuracy, new(own.Method, error, isProven: false, own.Iterations));
            }
        }

        return joined;
    }

    /// <summary>The start of each relevant subsystem, before any test.</summary>
    public (double[][] Values, Accuracy Accuracy) Start() =>
        SolveEach(1, (number, _) => [new(Subsystems[number].Chain.Start, Exact)])[0];

    /// <summary>The answer at each time.</summary>
    public Answer[] At(double[] ascending)
    {
        var solved = SolveEach(ascending.Length, (number, share) => Evolutions[number].At(ascending, share));
        var others = Array.ConvertAll(Evolutions, evolution => new Lazy<Solution[]>(() =>
            evolution.At(ascending, context)
        ));
        return
        [
            .. solved.Select(
                (each, i) =>
                    new Answer(Read(each.Values), each.Accuracy, number =>
                        each.Values[number] ?? others[number].Value[i].Values
                    )
            ),
        ];
    }

    /// <summary>The answer whose figures are those of one solution of each subsystem, such as its long run.</summary>
    /// <param name="solve">Solves one subsystem.</param>
    /// <param name="total">What the values of each solution sum to.</param>
    public Answer From(Func<Evolution, SolveContext, Solution> solve, double total = 1)
    {
        var (values, accuracy) = SolveEach(1, (number, share) => [solve(Evolutions[number], share)])[0];
        var shares = Array.ConvertAll(values, own => own?.Select(value => value / total).ToArray()!);
        var later = Later(solve);
        return new(Read(shares).Times(total), accuracy, number => values[number] ?? later(number));
    }

    /// <summary>Values of the subsystems that are worked out only if they are read.</summary>
    public Func<int, double[]> Later(Func<Evolution, SolveContext, Solution> solve)
    {
        var values = Array.ConvertAll(Evolutions, evolution => new Lazy<double[]>(() =>
            solve(evolution, context).Values
        ));
        return number => values[number].Value;
    }

    /// <summary>The options for one subsystem. Small ones are always solved to about 12 digits, and the others share.</summary>
    public SolveContext ShareOf(Subsystem subsystem, double steps = 1)
    {
        double share = context.Tolerance / (4 * sharing * steps * subsystem.Magnification);
        return NeedsFigures(subsystem)
            ? context.With(
                context.Options with
                {
                    Tolerance = Math.Min(context.Tolerance, Math.Max(share, FinestTolerance)),
                }
            )
            : context;
    }

    private static Accuracy Join(Accuracy first, Accuracy second) => first.Error == 0 ? second : first.Then(second);

    private bool NeedsFigures(Subsystem subsystem) =>
        subsystem.Chain.Size > SolveContext.SmallChain || context.Options.Method != SolverMethod.Automatic;
}
