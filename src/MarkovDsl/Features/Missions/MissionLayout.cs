using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Missions;

/// <summary>The states of all of a mission's phases, matched by their keys, and each phase laid over them.</summary>
internal sealed class MissionLayout
{
    private const int MostRounds = 2000;

    private readonly Phase[] phases;
    private readonly (object[] Keys, ProcessCore Core)[] parts;
    private readonly int[][] places;

    public MissionLayout(Phase[] phases, SolveContext context)
    {
        this.phases = phases;
        parts = Explore(context);
        places = Array.ConvertAll(parts, part => Array.ConvertAll(part.Keys, key => PlaceOf[key]));
        for (int i = 0; i < phases.Length; i++)
        {
            RequireEffect(i);
            RequireTimedRewardsToStay(i);
        }

        var labels = Labels();
        Stages = [.. phases.Select((phase, i) => new Stage(parts[i].Core, places[i], phase.Duration, labels[i]))];
        Start = Stages[0].WithOwn(new double[Keys.Count], parts[0].Core.Start);
    }

    public List<object> Keys { get; } = [];

    public Dictionary<object, int> PlaceOf { get; } = [];

    public Stage[] Stages { get; }

    /// <summary>The start of the first phase.</summary>
    public double[] Start { get; }

    /// <summary>A state that one phase reaches may lead another's rules further, so this goes on until none is new.</summary>
    private (object[] Keys, ProcessCore Core)[] Explore(SolveContext context)
    {
        var found = new (object[] Keys, ProcessCore Core)[phases.Length];
        var keysBefore = new int[phases.Length];
        for (int round = 0, known = -1; known < Keys.Count; round++)
        {
            known = Keys.Count;
            for (int i = 0; i < phases.Length; i++)
            {
                keysBefore[i] = round == 0 ? Keys.Count : keysBefore[i];
                found[i] = phases[i].Including(Keys, keysBefore[i], context);
                Keys.AddRange(found[i].Keys.Where(key => PlaceOf.TryAdd(key, PlaceOf.Count)));
            }

            if (round > MostRounds || Keys.Count > context.Options.MaxStates)
            {
                throw new ModelException(
                    $"The phases of the mission keep leading each other to new states, such as {StateSpace<object>.Describe(Keys[^1])}. "
                        + "Give the rules a bound."
                );
            }
        }

        return found;
    }

    /// <summary>A misspelt state would otherwise turn a proof test into nothing, without a word.</summary>
    private void RequireEffect(int index)
    {
        if (phases[index] is not { IsJump: true, IsNamed: true } jump)
        {
            return;
        }

        var (keys, core) = parts[index];
        var known = parts.Where((_, i) => i != index).SelectMany(part => part.Keys).ToHashSet();
        var sources = keys.Where((_, state) => !core.Graph.Targets(state).IsEmpty).ToList();
        if (sources.Count > 0 && !sources.Exists(known.Contains))
        {
            throw new ModelException(
                $"In this mission, {jump} can do nothing: it only leaves {string.Join(", ", sources.Take(5))}, "
                    + "which no other phase has. States match by name, so check the spelling."
            );
        }
    }

    /// <summary>Only a phase's own chain follows a reward through time, so no other can carry it.</summary>
    private void RequireTimedRewardsToStay(int index)
    {
        var labels = parts[index].Core.Labels;
        int reward = Array.FindIndex(labels.TimedRewards, timed => timed?.InState is not null);
        for (int other = 0; reward >= 0 && other < phases.Length; other++)
        {
            if (!phases[other].IsJump && parts[index].Keys.Except(parts[other].Keys).FirstOrDefault() is { } key)
            {
                throw new ModelException(
                    $"In this mission, the reward '{labels.RewardNames[reward]}' of {phases[index]} changes with time, so it cannot "
                        + $"be carried through {phases[other]}, which has no state {StateSpace<object>.Describe(key)}. Give it that state."
                );
            }
        }
    }

    private StateLabels[] Labels()
    {
        string[] names = [.. parts.SelectMany(part => part.Core.Labels.RewardNames).Distinct()];
        bool hasDownStates = parts.Any(part => part.Core.Labels.Down is not null);
        var down = Carried(labels => labels.Down);
        var rewards = Array.ConvertAll(names, name => Carried(labels => RewardNamed(labels, name)));
        return
        [
            .. phases.Select(
                (_, i) =>
                    new StateLabels(
                        hasDownStates ? down[i] : default(PaletteVector<bool>?),
                        names,
                        Array.ConvertAll(rewards, reward => new PaletteVector<double>(reward[i]))
                    )
            ),
        ];

        static PaletteVector<double>? RewardNamed(StateLabels labels, string name)
        {
            int index = Array.IndexOf(labels.RewardNames, name);
            return index < 0 ? default(PaletteVector<double>?) : labels.Rewards[index];
        }
    }

    /// <summary>
    /// A label of every state during each phase. A state that a phase cannot name keeps the label of the last that
    /// could, and two rounds carry labels past the end.
    /// </summary>
    private T[][] Carried<T>(Func<StateLabels, PaletteVector<T>?> label)
    {
        var current = new T[Keys.Count];
        var during = new T[phases.Length][];
        for (int turn = 0; turn < 2 * phases.Length; turn++)
        {
            int i = turn % phases.Length;
            var own = label(parts[i].Core.Labels);
            if (own is not null || !phases[i].IsJump)
            {
                for (int state = 0; state < places[i].Length; state++)
                {
                    current[places[i][state]] = own is { } values ? values[state] : default!;
                }
            }

            during[i] = [.. current];
        }

        return during;
    }
}
