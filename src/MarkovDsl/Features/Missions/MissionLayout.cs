using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Missions;

/// <summary>A phase laid over all the states of its mission.</summary>
/// <param name="Core">The chain, on its own states.</param>
/// <param name="Places">For each of its states, the place among the mission's.</param>
/// <param name="Duration">Its length, or null for a jump.</param>
/// <param name="Labels">The down mark and the rewards of each of the mission's states during it.</param>
internal sealed record Stage(ProcessCore Core, int[] Places, double? Duration, StateLabels Labels)
{
    public bool IsDown(int place) => Labels.Down?[place] == true;

    public Stage WithoutRepair() => this with { Core = Core.Keeping((from, _) => !IsDown(Places[from])) };
}

/// <summary>The states of all of a mission's phases, and each phase laid over them.</summary>
internal sealed class MissionLayout
{
    private const int MostRounds = 2000;

    public MissionLayout(Phase[] phases, SolveContext context)
    {
        var parts = new (object[] Keys, ProcessCore Core)[phases.Length];
        for (int round = 0, known = -1; known < Keys.Count; round++)
        {
            // A state that one phase reaches may lead another's rules further, so this goes on until none is new.
            known = Keys.Count;
            for (int i = 0; i < phases.Length; i++)
            {
                parts[i] = phases[i].Including(Keys, context);
                Keys.AddRange(parts[i].Keys.Where(key => PlaceOf.TryAdd(key, PlaceOf.Count)));
            }

            if (round > MostRounds || Keys.Count > context.Options.MaxStates)
            {
                throw new ModelException(
                    $"The phases of the mission keep leading each other to new states, such as {StateSpace<object>.Describe(Keys[^1])}. "
                        + "Give the rules a bound."
                );
            }
        }

        int[][] places = [.. parts.Select(part => Array.ConvertAll(part.Keys, key => PlaceOf[key]))];
        foreach (var (index, jump) in phases.Index().Where(phase => phase.Item is { IsJump: true, IsNamed: true }))
        {
            RequireEffect(jump, parts[index], [.. parts.Where((_, i) => i != index).SelectMany(part => part.Keys)]);
        }

        RewardNames = [.. parts.SelectMany(part => part.Core.Labels.RewardNames).Distinct()];
        FlowNames = [.. parts.SelectMany(part => part.Core.FlowNames).Distinct()];
        bool hasDownStates = parts.Any(part => part.Core.Labels.Down is not null);
        var down = Carried(labels => labels.Down);
        var rewards = Array.ConvertAll(RewardNames, name =>
            Carried(labels =>
                Array.IndexOf(labels.RewardNames, name) is >= 0 and int index
                    ? labels.Rewards[index]
                    : default(Coded<double>?)
            )
        );
        Stages =
        [
            .. phases.Select(
                (phase, i) =>
                    new Stage(
                        parts[i].Core,
                        places[i],
                        phase.Duration,
                        new(
                            hasDownStates ? down[i] : default(Coded<bool>?),
                            RewardNames,
                            [.. rewards.Select(reward => new Coded<double>(reward[i]))]
                        )
                    )
            ),
        ];
        Start = new double[Keys.Count + 1];
        foreach (var (state, mass) in parts[0].Core.Start.Index())
        {
            Start[places[0][state]] = mass;
        }

        // A state that a phase cannot name keeps the label of the last that could. Two rounds carry labels past the end.
        T[][] Carried<T>(Func<StateLabels, Coded<T>?> label)
        {
            var current = new T[Keys.Count + 1];
            var during = new T[phases.Length][];
            for (int turn = 0; turn < 2 * phases.Length; turn++)
            {
                int i = turn % phases.Length;
                var own = label(parts[i].Core.Labels);
                for (int state = 0; state < places[i].Length && (own is not null || !phases[i].IsJump); state++)
                {
                    current[places[i][state]] = own is { } values ? values[state] : default!;
                }

                during[i] = [.. current];
            }

            return during;
        }
    }

    public List<object> Keys { get; } = [];

    public Dictionary<object, int> PlaceOf { get; } = [];

    public Stage[] Stages { get; }

    /// <summary>The start of the first phase. One more place, the last, holds what has failed when that is asked.</summary>
    public double[] Start { get; }

    public string[] RewardNames { get; }

    public string[] FlowNames { get; }

    /// <summary>A misspelt state would otherwise turn a proof test into nothing, without a word.</summary>
    private static void RequireEffect(Phase jump, (object[] Keys, ProcessCore Core) part, HashSet<object> known)
    {
        var sources = part.Keys.Where((_, state) => !part.Core.Graph.Targets(state).IsEmpty).ToList();
        if (sources.Count > 0 && !sources.Exists(known.Contains))
        {
            throw new ModelException(
                $"In this mission, {jump} can do nothing: it only leaves {string.Join(", ", sources.Take(5))}, "
                    + "which no other phase has. States match by name, so check the spelling."
            );
        }
    }
}
