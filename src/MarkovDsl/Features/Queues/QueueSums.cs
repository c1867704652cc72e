using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Queues;

/// <summary>The sums over states from which a queue's figures follow, before they are divided by the total weight.</summary>
internal struct QueueSums
{
    public ExtendedRange Total,
        Queued,
        Busy,
        Admitted,
        Lost;

    /// <summary>The arrivals that find a server free, and those that find none.</summary>
    public ExtendedRange Prompt,
        Delayed;

    /// <summary>The weight of the states in which someone waits.</summary>
    public ExtendedRange Waiting;

    /// <summary>Adds states that are all below the number of servers, or all above it, or just that one.</summary>
    /// <param name="weight">Their weight.</param>
    /// <param name="beyondServers">Their mean number in the system, less the number of servers.</param>
    /// <param name="busy">Their mean number in service.</param>
    /// <param name="arriving">Their birth rate.</param>
    /// <param name="offered">The rate of all arrivals.</param>
    public void Add(ExtendedRange weight, double beyondServers, double busy, double arriving, double offered)
    {
        var arrivals = weight * arriving;
        Total += weight;
        Busy += weight * busy;
        Admitted += arrivals;
        (beyondServers < 0 ? ref Prompt : ref Delayed) += arrivals;
        if (beyondServers > 0)
        {
            Queued += weight * beyondServers;
            Waiting += weight;
        }

        if (offered > arriving)
        {
            Lost += weight * (offered - arriving);
        }
    }

    public void Add(in QueueSums other)
    {
        Total += other.Total;
        Queued += other.Queued;
        Busy += other.Busy;
        Admitted += other.Admitted;
        Lost += other.Lost;
        Prompt += other.Prompt;
        Delayed += other.Delayed;
        Waiting += other.Waiting;
    }
}
