using MarkovDsl.Generators.Diagnostics;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>The parameter through which a rule or a reward reads the time: <c>double t</c> or <c>long step</c>.</summary>
internal static class Clocks
{
    public static bool IsClock(this ITypeSymbol type) =>
        type.SpecialType is SpecialType.System_Double or SpecialType.System_Int64;

    /// <summary>Whether the parameter is of the model's own time. If not, that is reported.</summary>
    public static bool Suits(ModelScope scope, IParameterSymbol clock)
    {
        bool countsSteps = clock.Type.SpecialType == SpecialType.System_Int64;
        if (countsSteps != scope.IsDiscrete)
        {
            scope.Report(
                Mistakes.WrongDomain,
                scope.Locate(clock.Declarations().FirstOrDefault()),
                $"'{clock.ContainingSymbol.Name}' takes {(countsSteps ? "a step" : "a time")}, but '{scope.Model.Name}' "
                    + $"{(scope.IsDiscrete ? "moves in steps" : "runs in continuous time")}: take '{scope.ClockParameter}'",
                scope.IsDiscrete ? Remedy.UseStepParameter : Remedy.UseTimeParameter
            );
        }

        return countsSteps == scope.IsDiscrete;
    }
}
