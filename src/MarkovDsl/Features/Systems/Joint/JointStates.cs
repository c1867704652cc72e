using MarkovDsl.Modelling;
using MarkovDsl.Systems;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>The states of a cluster's chain, for its user.</summary>
internal sealed class JointStates(JointChain chain) : StateSpace<SystemState>
{
    public override int Count => chain.States.Count;

    public override bool IsExplored => false;

    public override SystemState this[int index] => new(chain.Layout, chain.States[index].ToArray());

    public override int IndexOf(SystemState state) =>
        state.Layout.IsLike(chain.Layout) ? chain.States.IndexOf(state.Packed) : -1;
}
