using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>Writes a chain as PRISM's explicit files: transitions, states, labels, and one file for each reward.</summary>
internal static class PrismWriter
{
    public static void Write(string path, ChainCore chain, string[] names)
    {
        string stem = path[..^".tra".Length];
        var rewards = chain.Labels.Rewards;

        // PRISM appends a bare number, which must not overwrite the rewards of a chain that is named so.
        string[] suffixes =
        [
            .. rewards.Select(
                (_, i) =>
                    rewards.Length == 1 ? ""
                    : File.Exists($"{stem}{i + 1}.tra") ? $".{i + 1}"
                    : $"{i + 1}"
            ),
        ];
        string[] structures = Identifiers(chain.Labels.RewardNames);
        AtomicFile.Write([
            .. suffixes.Select(
                (suffix, i) =>
                    (
                        $"{stem}{suffix}.srew",
                        (Action<TextWriter>)(writer => WriteReward(writer, structures[i], rewards[i].ToArray()))
                    )
            ),
            (stem + ".sta", writer => WriteStates(writer, chain.Size)),
            (stem + ".lab", writer => WriteLabels(writer, chain)),
            (path, writer => WriteTransitions(writer, chain, names, suffixes)),
        ]);
    }

    /// <summary>Distinct names of the ASCII letters, digits and underscores that PRISM allows.</summary>
    private static string[] Identifiers(string[] names)
    {
        var taken = new HashSet<string>();
        return Array.ConvertAll(names, name =>
        {
            string plain = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
            for (plain = plain is [] or [>= '0' and <= '9', ..] ? "_" + plain : plain; !taken.Add(plain); )
            {
                plain += "_";
            }

            return plain;
        });
    }

    private static void WriteTransitions(TextWriter writer, ChainCore chain, string[] names, string[] suffixes)
    {
        string[] actions = Identifiers(chain.FlowNames);
        writer.WriteLine($"# Transitions ({(chain.IsDiscrete ? "DTMC" : "CTMC")})");
        PrismNotes.Write(writer, PrismNotes.Format, PrismNotes.Version);
        PrismNotes.Write(writer, PrismNotes.Unit, $"{chain.Info.Unit}");
        Array.ForEach(names, name => PrismNotes.Write(writer, PrismNotes.State, name));
        foreach (var (state, probability) in chain.Start.Index().Where(mass => mass.Item > 0))
        {
            PrismNotes.Write(writer, PrismNotes.Start, $"{state}", Validation.Exact(probability));
        }

        foreach (
            var (kind, key, name) in actions
                .Zip(chain.FlowNames, (action, name) => (PrismNotes.Action, action, name))
                .Concat(suffixes.Zip(chain.Labels.RewardNames, (suffix, name) => (PrismNotes.Reward, suffix, name)))
        )
        {
            PrismNotes.Write(writer, kind, key, name);
        }

        writer.WriteLine(
            $"{chain.Size} {Enumerable.Range(0, chain.Size).Sum(state => (long)chain.WholeRow(state).Count())}"
        );
        for (int state = 0; state < chain.Size; state++)
        {
            foreach (var (to, rate, name, flow) in chain.WholeRow(state))
            {
                writer.WriteLine($"{state} {to} {Validation.Exact(rate)}{(name is null ? "" : " " + actions[flow])}");
            }
        }
    }

    private static void WriteStates(TextWriter writer, int size)
    {
        writer.WriteLine("(s)");
        for (int state = 0; state < size; state++)
        {
            writer.WriteLine($"{state}:({state})");
        }
    }

    private static void WriteLabels(TextWriter writer, ChainCore chain)
    {
        var down = chain.Labels.Down;
        writer.WriteLine($"0=\"init\" 1=\"deadlock\"{(down is null ? "" : " 2=\"down\"")}");
        for (int state = 0; state < chain.Size; state++)
        {
            if ((chain.Start[state] > 0 ? " 0" : "") + (down?[state] == true ? " 2" : "") is { Length: > 0 } labels)
            {
                writer.WriteLine($"{state}:{labels}");
            }
        }
    }

    private static void WriteReward(TextWriter writer, string name, double[] values)
    {
        writer.WriteLine(
            $"# Reward structure \"{name}\"\n# State rewards\n{values.Length} {values.Count(value => value != 0)}"
        );
        foreach (var (state, value) in values.Index().Where(each => each.Item != 0))
        {
            writer.WriteLine($"{state} {Validation.Exact(value)}");
        }
    }
}
