namespace MarkovDsl.Samples;

/// <summary>
/// A post in which competent juniors are soon promoted and the others stay on. From Bricker, "Continuous-Time Markov
/// Chains" (1997).
/// </summary>
[MarkovModel(Unit = TimeUnit.Years)]
public partial class PeterPrinciple
{
    public enum State
    {
        [State(Initial = true), Transition(Competent, 0.6 / 0.5), Transition(Incompetent, 0.4 / 0.5)]
        Trainee,

        [Transition(Senior, MeanTime = 0.5)]
        Competent,

        [Transition(Trainee, MeanTime = 1.75)]
        Incompetent,

        [Transition(Trainee, MeanTime = 5)]
        Senior,
    }
}

static class PeterPrincipleExample
{
    public static void Run()
    {
        var post = new PeterPrinciple().Build().SteadyState();
        Console.WriteLine(
            $"{post}\n\nOf the juniors in post, {post.Incompetent / (post.Competent + post.Incompetent):P0} are incompetent."
        );
    }
}
