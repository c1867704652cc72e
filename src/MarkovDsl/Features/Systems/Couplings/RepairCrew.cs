using MarkovDsl.Features.Systems.Joint;

namespace MarkovDsl.Features.Systems.Couplings;

/// <summary>
/// Crews serve the ranks in order, pre-emptively. Within a rank, w waiting copies share the n crews that are left, so
/// each is repaired at min(1, n / w) of its rate.
/// </summary>
internal sealed record RepairCrew(string Name, int[][] Ranks, int Crews) : Dependence(Name)
{
    public override IEnumerable<int> Involved => Ranks.SelectMany(rank => rank);

    public override void AddTo(Dynamics dynamics)
    {
        int[][] ranks = Array.ConvertAll(Ranks, dynamics.PlacesOf);
        dynamics.Scalings.Add(() =>
        {
            long ahead = 0;
            foreach (int[] rank in ranks)
            {
                long waiting = 0;
                foreach (int place in rank)
                {
                    waiting += dynamics.Waiting[place];
                }

                double free = Math.Max(0, Crews - ahead);
                ahead += waiting;
                foreach (int place in rank)
                {
                    dynamics.Factors[place].Repair = waiting > free ? free / waiting : 1;
                    dynamics.Factors[place].Delay = Math.Max(1, (ahead + 1.0) / Crews);
                }
            }
        });
    }
}
