using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Features.Systems.Couplings;

/// <summary>While a condition holds, the components' rates out of up states are times a factor.</summary>
internal sealed record Stress(string Name, int[] Components, double Factor, Formula When) : Dependence(Name)
{
    public override IEnumerable<int> Involved => Components.Concat(When.Components());

    public override void AddTo(Dynamics dynamics)
    {
        int[] places = dynamics.PlacesOf(Components);
        int condition = dynamics.Compile(When);
        dynamics.Scalings.Add(() =>
        {
            foreach (int place in dynamics.Holds(condition) ? places : [])
            {
                dynamics.Factors[place].Wear *= Factor;
                dynamics.Factors[place].PeakWear *= Factor;
            }
        });
    }
}
