using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Core;

/// <summary>The ends and names of listed transitions, apart from their rates. Immutable, so a sweep reuses it.</summary>
internal sealed class TransitionList(int size, int[] from, int[] to, int[] flows, string[] flowNames)
{
    private Layout? whole;

    public int Count => from.Length;

    public int[] From => from;

    public int[] To => to;

    /// <summary>For each transition, the index of its name, or <see cref="NamedMatrix.Unnamed"/>.</summary>
    public int[] Flows => flows;

    public string[] FlowNames => flowNames;

    /// <summary>For each reward, what one firing of each transition earns, or null for nothing. Empty if no move earns.</summary>
    public double[]?[] Rewards { get; init; } = [];

    /// <summary>What one firing of each transition earns of a reward, or null if none does.</summary>
    public double[]? Reward(int index) => index < Rewards.Length ? Rewards[index] : null;

    /// <summary>The same transitions, earning other rewards.</summary>
    public TransitionList Earning(double[]?[] rewards) => new(size, from, to, flows, flowNames) { Rewards = rewards };

    public string? NameOf(int transition) =>
        flows[transition] == NamedMatrix.Unnamed ? null : flowNames[flows[transition]];

    public string Describe(int transition, Func<int, string> nameOf) =>
        $"The transition {(NameOf(transition) is { } name ? $"'{name}' " : "")}from {nameOf(from[transition])} to {nameOf(to[transition])}";

    public TransitionList Pick(int[] kept) =>
        new(
            size,
            [.. kept.Select(i => from[i])],
            [.. kept.Select(i => to[i])],
            [.. kept.Select(i => flows[i])],
            flowNames
        )
        {
            Rewards = Array.ConvertAll(Rewards, earned =>
                earned is null ? null : Array.ConvertAll(kept, i => earned[i])
            ),
        };

    public TransitionList Reversed() => new(size, to, from, flows, flowNames);

    /// <summary>A matrix with a 1 for each transition that changes the state.</summary>
    public RateMatrix Graph() => new RowLayout(size, from, to, i => from[i] != to[i]).Fill([.. from.Select(_ => 1.0)]);

    /// <summary>True if no rate is 0.</summary>
    /// <exception cref="ModelException">A rate is negative, infinite or not a number.</exception>
    public bool Check(ReadOnlySpan<double> rates, Func<int, string> nameOf, bool isDiscrete)
    {
        bool allPresent = true;
        for (int i = 0; i < rates.Length; i++)
        {
            allPresent &= rates[i] > 0;
            if (!Validation.IsRate(rates[i]))
            {
                throw Validation.BadRate(NameOf(i), nameOf(from[i]), nameOf(to[i]), rates[i], isDiscrete);
            }
        }

        return allPresent;
    }

    /// <summary>The table for these rates, once checked. Transitions of rate 0 are left out.</summary>
    public TransitionTable Fill(ReadOnlySpan<double> rates, Func<int, string> nameOf, bool isDiscrete)
    {
        bool allPresent = Check(rates, nameOf, isDiscrete);
        var layout = allPresent ? whole ??= LayOut(rates) : LayOut(rates);
        NamedMatrix? loops = layout.LoopFlows.Length == 0 ? null : new(layout.Loops.Fill(rates), layout.LoopFlows);
        var moves = new NamedMatrix(layout.Moves.Fill(rates, layout.IsKnownIrreducible), layout.MoveFlows);
        if (Rewards.Length > 0)
        {
            moves = WithRewards(moves, layout.Moves);
            loops = loops is null ? null : WithRewards(loops.Value, layout.Loops);
        }

        return new(moves, loops, flowNames);
    }

    private NamedMatrix WithRewards(NamedMatrix matrix, RowLayout layout) =>
        matrix with
        {
            Rewards = Array.ConvertAll(Rewards, earned =>
                earned is null ? default(PaletteVector<double>?) : new PaletteVector<double>(earned).Pick(layout.Order)
            ),
        };

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Layout LayOut(ReadOnlySpan<double> rates)
    {
        double[] present = [.. rates];
        var moves = new RowLayout(size, from, to, i => present[i] > 0 && from[i] != to[i]);
        var loops = new RowLayout(size, from, to, i => present[i] > 0 && from[i] == to[i]);
        bool isKnownIrreducible = size <= SolveContext.SmallChain && moves.Fill(rates).IsIrreducible(default);
        return new(moves, FlowsOf(moves), loops, FlowsOf(loops), isKnownIrreducible);

        int[] FlowsOf(RowLayout layout) => Array.ConvertAll(layout.Order, i => flows[i]);
    }

    private sealed record Layout(
        RowLayout Moves,
        int[] MoveFlows,
        RowLayout Loops,
        int[] LoopFlows,
        bool IsKnownIrreducible
    );
}
