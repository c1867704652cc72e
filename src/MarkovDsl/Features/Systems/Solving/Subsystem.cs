using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>A probability, or a rate, of passing from one class of a subsystem to another.</summary>
internal readonly record struct Change(int From, int To, double Weight);

/// <summary>A subsystem's configurations in the classes that one condition can tell apart.</summary>
internal abstract class Lumping
{
    /// <summary>The sums over the chain's states on whose relative accuracy that of the classes rests.</summary>
    public abstract IEnumerable<PaletteVector<double>> Functionals(bool withFlows);

    /// <summary>The probability of each class, from that of each state of the chain.</summary>
    public abstract double[] Probabilities(double[] values);

    /// <summary>The flows between different classes.</summary>
    public abstract IEnumerable<Change> Flows(double[] values);

    /// <summary>The joint probability of the classes just before and just after the tests of a time.</summary>
    public abstract IEnumerable<Change> Tests(double[] values, double time);
}

/// <summary>A part of a system that moves independently of the rest, with the configurations that a condition reads.</summary>
internal abstract class Subsystem(JointChain chain)
{
    public JointChain Chain => chain;

    /// <summary>The independent copies of the chain that it stands for.</summary>
    public virtual int Repeats => 1;

    /// <summary>How many times a relative error in the chain's figures can grow in its classes.</summary>
    public virtual double Magnification => 1;

    /// <summary>The numbers by which conditions refer to it.</summary>
    public virtual IEnumerable<int> Components => chain.Layout.Components.Select(component => component.Index);

    public virtual int Configurations => chain.Size;

    /// <summary>Writes how many copies of each of its components work in a configuration.</summary>
    public abstract void Read(int configuration, int[] working);

    public virtual Lumping Lump(int[] classOf, int classes) => new StateLumping(chain, classOf, classes);
}

/// <summary>Coupled components, whose configurations are the states of their chain.</summary>
internal sealed class CoupledSubsystem(JointChain chain) : Subsystem(chain)
{
    public override void Read(int configuration, int[] working)
    {
        var layout = Chain.Layout;
        var state = Chain.States[configuration];
        for (int place = 0; place < layout.Components.Length; place++)
        {
            working[layout.Components[place].Index] = layout.Working(state, place);
        }
    }
}

/// <summary>Blocks in series with the rest, which conditions see as one component that works until they first fail.</summary>
internal sealed class SeriesSubsystem(JointChain chain, int number) : Subsystem(chain)
{
    public override IEnumerable<int> Components => [number];

    public override void Read(int configuration, int[] working) =>
        working[number] = configuration < Chain.States.Count ? 1 : 0;
}
