using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>A way in which components change each other's rates. Each kind of coupling is one of these.</summary>
/// <param name="Name">The coupling that declares it.</param>
internal abstract record Dependence(string Name)
{
    /// <summary>The components that it changes or reads, which must therefore be solved together.</summary>
    public abstract IEnumerable<int> Involved { get; }

    /// <summary>Makes it part of the rules by which a cluster moves.</summary>
    public abstract void AddTo(Dynamics dynamics);
}

/// <summary>Components with all that they depend on, so that they form a Markov chain by themselves.</summary>
/// <param name="Components">The components.</param>
/// <param name="Dependences">The couplings among them.</param>
internal sealed record Cluster(Copies[] Components, Dependence[] Dependences)
{
    /// <summary>If given, nothing moves any more once this fails to hold.</summary>
    public Formula? RunsWhile { get; init; }

    /// <summary>Whether all the states in which it has stopped count as one.</summary>
    public bool MergesStops { get; init; }

    public IEnumerable<Schedule> Schedules =>
        Components.SelectMany(each => each.Chain.Tests, (_, test) => test.Schedule);

    /// <summary>The most states that it can have: n alike copies of m states have (n + m - 1) choose n.</summary>
    public double MostStates
    {
        get
        {
            double states = 1;
            foreach (var component in Components)
            {
                for (int m = 1; m < component.Chain.Size; m++)
                {
                    states *= (component.Count + (double)m) / m;
                }
            }

            return Math.Round(states);
        }
    }

    /// <summary>The first few names, for messages.</summary>
    public string Names => string.Join(", ", Components.Select(each => each.Family).Distinct().Take(8));
}
