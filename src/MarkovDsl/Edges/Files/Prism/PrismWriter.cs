using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>Writes a chain as PRISM's explicit files: transitions, states, labels, and one file for each reward.</summary>
internal static class PrismWriter
{
    /// <summary>The words of PRISM's grammar, which it does not accept as the name of a reward or an action.</summary>
    private static readonly string[] Keywords = (
        "A C E F G I P R S U W X Pmax Pmaxmax Pmaxmin Pmin Pminmax Pminmin Rmax Rmaxmax Rmaxmin Rmin Rminmax Rminmin "
        + "bool clock const ctmc double dtmc endinit endinvariant endmodule endobservables endrewards endsystem false "
        + "filter formula func global init int invariant label max maxmax maxmin mdp min minmax minmin module "
        + "nondeterministic observable observables pomdp popta prob probabilistic pta rate rewards stochastic system true"
    ).Split(' ');

    public static void Write(string path, ChainCore chain, string[] names)
    {
        string stem = path[..^".tra".Length];
        string[] structures = Identifiers(chain.Labels.RewardNames);
        string[] suffixes = [.. structures.Select((_, i) => structures.Length == 1 ? "" : Suffix(stem, i + 1))];
        bool movesEarn = SavedMoves.EarningRewards(chain).Length > 0;
        List<(string, Action<TextWriter>)> files = [];
        foreach (var (reward, name) in structures.Index())
        {
            string start = stem + suffixes[reward];
            files.Add(
                (start + ".srew", writer => WriteStateReward(writer, name, chain.Labels.Rewards[reward].ToArray()))
            );

            // PRISM would take a file that is left from an earlier save as this chain's.
            if (movesEarn || File.Exists(start + ".trew"))
            {
                files.Add((start + ".trew", writer => WriteMoveReward(writer, name, chain, reward)));
            }
        }

        files.Add((stem + ".sta", writer => WriteStates(writer, chain.Size)));
        files.Add((stem + ".lab", writer => WriteLabels(writer, chain)));
        files.Add((path, writer => WriteTransitions(writer, chain, names, suffixes)));
        AtomicFile.Write(files);
    }

    /// <summary>PRISM appends a bare number, which must not overwrite the rewards of a chain that is named so.</summary>
    private static string Suffix(string stem, int number) =>
        File.Exists($"{stem}{number}.tra") ? $".{number}" : $"{number}";

    /// <summary>Distinct names of the ASCII letters, digits and underscores that PRISM allows.</summary>
    private static string[] Identifiers(string[] names)
    {
        var taken = Keywords.ToHashSet();
        return Array.ConvertAll(names, name =>
        {
            string plain = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
            plain = plain is [] or [>= '0' and <= '9', ..] ? "_" + plain : plain;
            while (!taken.Add(plain))
            {
                plain += "_";
            }

            return plain;
        });
    }

    private static void WriteTransitions(TextWriter writer, ChainCore chain, string[] names, string[] suffixes)
    {
        string[] actions = Identifiers(chain.FlowNames);
        int[] earning = SavedMoves.EarningRewards(chain);
        writer.WriteLine($"# Transitions ({(chain.IsDiscrete ? "DTMC" : "CTMC")})");
        PrismNotes.Write(
            writer,
            PrismNotes.Format,
            earning.Length > 0 ? PrismNotes.MoveRewardVersion : PrismNotes.FirstVersion
        );
        PrismNotes.Write(writer, PrismNotes.Unit, $"{chain.Info.Unit}");
        Array.ForEach(names, name => PrismNotes.Write(writer, PrismNotes.State, name));
        foreach (var (state, probability) in chain.Start.Index().Where(mass => mass.Item > 0))
        {
            PrismNotes.Write(writer, PrismNotes.Start, $"{state}", Validation.Exact(probability));
        }

        foreach (var (action, name) in actions.Zip(chain.FlowNames))
        {
            PrismNotes.Write(writer, PrismNotes.Action, action, name);
        }

        foreach (var (suffix, name) in suffixes.Zip(chain.Labels.RewardNames))
        {
            PrismNotes.Write(writer, PrismNotes.Reward, suffix, name);
        }

        NoteOwnAmounts(writer, chain, earning, suffixes);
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

    /// <summary>PRISM takes one amount for each pair of states, so a transition that earns another gets a note.</summary>
    private static void NoteOwnAmounts(TextWriter writer, ChainCore chain, int[] earning, string[] suffixes)
    {
        long place = 0;
        for (int state = 0; earning.Length > 0 && state < chain.Size; state++)
        {
            var moves = SavedMoves.Of(chain, state, earning);
            var means = SavedMoves.MeanAmounts(moves, earning.Length);
            foreach (var move in moves)
            {
                foreach (
                    var (slot, amount) in move
                        .Amounts.Index()
                        .Where(each => each.Item != means.GetValueOrDefault((each.Index, move.To)))
                )
                {
                    PrismNotes.Write(
                        writer,
                        PrismNotes.Earns,
                        suffixes[earning[slot]],
                        $"{place}",
                        Validation.Exact(amount)
                    );
                }

                place++;
            }
        }
    }

    private static void WriteMoveReward(TextWriter writer, string name, ChainCore chain, int reward)
    {
        var entries =
            from state in Enumerable.Range(0, chain.Size)
            from mean in SavedMoves.MeanAmounts(SavedMoves.Of(chain, state, [reward]), 1)
            select (From: state, mean.Key.To, Amount: mean.Value);
        writer.WriteLine($"# Reward structure \"{name}\"\n# Transition rewards\n{chain.Size} {entries.LongCount()}");
        foreach (var (from, to, amount) in entries)
        {
            writer.WriteLine($"{from} {to} {Validation.Exact(amount)}");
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

    private static void WriteStateReward(TextWriter writer, string name, double[] values)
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
