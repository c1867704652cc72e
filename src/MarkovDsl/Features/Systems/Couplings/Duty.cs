using MarkovDsl.Features.Systems.Joint;

namespace MarkovDsl.Features.Systems.Couplings;

/// <summary>
/// So many of the working copies run, and the others' rates out of up states are times the dormancy. Unlike components
/// are called on in their order. Alike copies are not told apart, so they take turns and each has the mean factor.
/// </summary>
internal sealed record Duty(string Name, int[] Components, int Running, double Dormancy) : Dependence(Name)
{
    public override IEnumerable<int> Involved => Components;

    public override void AddTo(Dynamics dynamics)
    {
        int[] places = dynamics.PlacesOf(Components);
        dynamics.Scalings.Add(() =>
        {
            int wanted = Running;
            foreach (int place in places)
            {
                int working = dynamics.Working[place];
                int running = Math.Min(wanted, working);
                wanted -= running;
                if (running < working)
                {
                    dynamics.Factors[place].Wear *= (running + (Dormancy * (working - running))) / working;
                    dynamics.Factors[place].PeakWear *= running > 0 ? 1 : Dormancy;
                }
            }
        });
    }
}
