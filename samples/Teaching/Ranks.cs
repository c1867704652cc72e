namespace MarkovDsl.Samples;

/// <summary>A post whose holder is promoted or replaced. From Bricker, "Continuous-Time Markov Chains" (1997).</summary>
[MarkovModel(Unit = TimeUnit.Years)]
public partial class Ranks
{
    public enum State
    {
        [State(Initial = true), Transition(Junior, MeanTime = 0.5)]
        Trainee,

        [Transition(Senior, 0.6, Name = "Promotion"), Transition(Trainee, 0.4)]
        Junior,

        [Transition(Trainee, MeanTime = 5)]
        Senior,
    }
}

static class RanksExample
{
    public static void Run() => Console.WriteLine(new Ranks().Build().SteadyState());
}
