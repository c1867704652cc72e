using MarkovDsl.Samples;

namespace MarkovDsl.Tests;

public class SampleTests
{
    /// <summary>Each textbook chain as a sample declares it: its matrix, its start and its down states.</summary>
    private static readonly Dictionary<
        string,
        (MathNet.Numerics.LinearAlgebra.Matrix<double> Matrix, double[] Start, bool[] Down)
    > Declared = new()
    {
        ["RepairableComponent"] = Of(new RepairableComponent().Build()),
        ["ParallelPair"] = Of(new ParallelPair().Build()),
        ["PowerPlant"] = Of(new PowerPlant().Build()),
        ["StandbyUnit"] = Of(new StandbyUnit().Build()),
        ["TwoStateSteps"] = Of(new TwoStateSteps().Build()),
        ["BackupComputer"] = Of(new BackupComputer().Build()),
        ["FailureModes"] = Of(new FailureModes().Build()),
        ["Ranks"] = Of(new Ranks().Build()),
        ["PeterPrinciple"] = Of(new PeterPrinciple().Build()),
        ["GasStation"] = Of(new GasStation().Build()),
        ["TicketOffice"] = Of(new TicketOffice().Build()),
        ["MachineShop"] = Of(new MachineShop().Build()),
        ["ProtectionUnit"] = Of(new ProtectionUnit().Build()),
        ["WalkAbsorbing"] = Of(new Walk(Walls.Absorbing, 0.55, 0.45).Build()),
        ["WalkReflecting"] = Of(new Walk(Walls.Reflecting, 0.5, 0.5).Build()),
        ["WalkOnCircle"] = Of(new Walk(Walls.Joined, 0.3, 0.2).Build()),
    };

    [Fact]
    public void The_samples_declare_every_textbook_chain() =>
        Assert.All(
            ReferenceChain.Textbook,
            name =>
            {
                var reference = ReferenceChain.Named(name);
                var expected = reference.IsDiscrete ? Of(reference.Discrete()) : Of(reference.Continuous());
                Assert.All(
                    expected.Matrix.EnumerateIndexed(),
                    entry => Near.Relative(entry.Item3, Declared[name].Matrix[entry.Item1, entry.Item2], 1e-15)
                );
                Assert.Equal(expected.Start, Declared[name].Start);
                Assert.Equal(expected.Down, Declared[name].Down);
            }
        );

    [Fact]
    public void Every_example_runs_by_its_name()
    {
        var outputs = Program.Examples.ToDictionary(example => example.Name, example => Run(example.Name));
        Assert.All(
            outputs.Values,
            output => Assert.Equal((0, false), (output.Code, output.Text.Contains("NaN") || output.Text.Length == 0))
        );
        Assert.Matches(@"(?s)82\.8 %\s+18\.0 %.*16\.4 %\s+3\.3 %.*0\.8 %\s+78\.7 %", Run().Text);
        Assert.Equal((1, true), (Run("nonsense").Code, Run("nonsense").Text.Contains("levy-flight")));
    }

    private static (int Code, string Text) Run(params string[] arguments)
    {
        var (console, text) = (Console.Out, new StringWriter());
        System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
        Console.SetOut(text);
        int code = Program.Main(arguments);
        Console.SetOut(console);
        return (code, text.ToString());
    }

    private static (MathNet.Numerics.LinearAlgebra.Matrix<double> Matrix, double[] Start, bool[] Down) Of<TState>(
        IChain<TState> chain
    ) =>
        (
            (
                chain.Untyped is DiscreteChain<TState> steps
                    ? steps.Transitions
                    : ((ContinuousChain<TState>)chain.Untyped).Generator
            ).ToMatrix(),
            chain.Untyped.Core.Start,
            chain.Untyped.Core.Labels.Down?.ToArray() ?? new bool[chain.Untyped.StateCount]
        );
}
