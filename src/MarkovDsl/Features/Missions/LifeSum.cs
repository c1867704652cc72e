using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Missions;

/// <summary>The time before failure, summed over passes, with the error of each weighted by its share.</summary>
internal sealed class LifeSum(MissionCore mission, PassSolver solver)
{
    private Sum time;
    private double weightedError;
    private Accuracy latest = MissionMass.Exact;

    public double Error => time.Value > 0 ? weightedError / time.Value : 0;

    public LifeSum Copy() => (LifeSum)MemberwiseClone();

    /// <summary>Adds a pass from the given mass, and gives the mass at its end.</summary>
    public MissionMass Add(long pass, MissionMass start)
    {
        var tally = Tally();
        var end = solver.Through(pass, start, tally);
        Note(pass, start, tally);
        return end;
    }

    public void Step(Repeats repeats)
    {
        var (pass, start, tally) = (repeats.Next, repeats.Mass, Tally());
        repeats.Step(tally);
        Note(pass, start, tally);
    }

    public double Mean(double leeway)
    {
        solver.Budget.Require(new(latest.Method, Error, isProven: false, latest.Iterations), leeway);
        return double.IsFinite(time.Value)
            ? time.Value
            : throw new SolverException("The mean time is finite but too large for a double. Use a longer time unit.");
    }

    private MissionTally Tally() => new(mission, new(0, CycleCounting.Start, solver.Timetable.IsDiscrete));

    private void Note(long pass, MissionMass start, MissionTally tally)
    {
        double lived = tally.Up;
        if (solver.Timetable.IsDiscrete && pass > 0)
        {
            // The step at which a pass ends is its own, so what fails as the repeat begins has survived that step.
            lived += solver.Through(new Moment(pass, 0), start with { Failed = 0 }, null).Failed;
        }

        time.Add(lived);
        weightedError += lived * tally.Accuracy.Error;
        latest = tally.Accuracy;
    }
}
