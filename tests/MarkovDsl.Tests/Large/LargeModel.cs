using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Tests;

/// <summary>A model of the Quantitative Verification Benchmark Set, as the solvers see it.</summary>
/// <param name="Moves">The rates, with the states sorted by their fields, the narrowest field first.</param>
/// <param name="Start">The distribution at time 0.</param>
/// <param name="Down">1 for a down state, else 0.</param>
/// <param name="Reward">Tandem's customers, Cluster's premium service or Kanban's throughput.</param>
internal sealed record LargeModel(RateMatrix Moves, double[] Start, double[] Down, double[] Reward)
{
    private delegate void Move(double rate, params ReadOnlySpan<(int Field, int Change)> changes);

    public static LargeModel Tandem(int c) => Explore([2, c + 1, c + 1], [0, 0, 0], (s, move) =>
    {
        var (slow, a, b) = (s[0], s[1], s[2]);
        move(a < c ? 4.0 * c : 0, (1, 1));
        move(a > 0 && slow == 0 ? 0.2 : 0, (0, 1));
        move(a > 0 && b < c ? (slow == 1 ? 2 : 1.8) : 0, (0, -slow), (1, -1), (2, 1));
        move(b > 0 ? 4 : 0, (2, -1));
    }, _ => false, s => s[1] + s[2]);

    public static LargeModel Cluster(int n)
    {
        int[] groups = [4, 5, 0, 1, 2], units = [n, n, 1, 1, 1];
        double[] lives = [500, 500, 4000, 4000, 5000], repairs = [2, 2, 0.25, 0.25, 0.125];
        static bool Serves(int[] s, int k) =>
            (s[0] == 1 && s[4] >= k) || (s[1] == 1 && s[5] >= k) || (s[0] + s[1] + s[2] == 3 && s[4] + s[5] >= k);
        return Explore([2, 2, 2, 6, n + 1, n + 1], [1, 1, 1, 0, n, n], (s, move) =>
        {
            for (int g = 0; g < groups.Length; g++)
            {
                move(s[groups[g]] / lives[g], (groups[g], -1));
                move(s[3] == 0 && s[groups[g]] < units[g] ? 10 : 0, (3, g + 1));
                move(s[3] == g + 1 ? repairs[g] : 0, (3, -g - 1), (groups[g], 1));
            }
        }, s => !Serves(s, 3 * n / 4), s => Serves(s, n) ? 1 : 0);
    }

    public static LargeModel Kanban(int t)
    {
        double[] rework = [0.36, 0.42, 0.39, 0.33], finish = [0.84, 0.98, 0.91, 0.77];
        bool Room(int[] s, int cell) => s[3 * cell] + s[(3 * cell) + 1] + s[(3 * cell) + 2] < t;
        return Explore([.. Enumerable.Repeat(t + 1, 12)], new int[12], (s, move) =>
        {
            move(Room(s, 0) ? 1 : 0, (0, 1));
            for (int cell = 0, m = 0; cell < 4; cell++, m += 3)
            {
                move(s[m] > 0 ? rework[cell] : 0, (m, -1), (m + 1, 1));
                move(s[m] > 0 ? finish[cell] : 0, (m, -1), (m + 2, 1));
                move(s[m + 1] > 0 ? 0.3 : 0, (m + 1, -1), (m, 1));
            }

            move(s[2] > 0 && Room(s, 1) && Room(s, 2) ? 0.4 : 0, (2, -1), (3, 1), (6, 1));
            move(s[5] > 0 && s[8] > 0 && Room(s, 3) ? 0.5 : 0, (5, -1), (8, -1), (9, 1));
            move(s[11] > 0 ? 0.9 : 0, (11, -1));
        }, _ => false, s => Room(s, 0) ? 1 : 0);
    }

    private static LargeModel Explore(
        int[] ranges, int[] start, Action<int[], Move> rules, Predicate<int[]> down, Func<int[], double> reward)
    {
        var strides = ranges.Select((_, field) => ranges.Skip(field + 1).Aggregate(1L, (a, b) => a * b)).ToArray();
        long origin = start.Select((value, field) => value * strides[field]).Sum(), source = 0;
        var fields = new int[ranges.Length];
        int[] Fields(long key)
        {
            for (int field = 0; field < fields.Length; field++)
            {
                (long value, key) = Math.DivRem(key, strides[field]);
                fields[field] = (int)value;
            }

            return fields;
        }

        Move Towards(Action<long, double> arrive) => (rate, changes) =>
        {
            if (rate > 0)
            {
                long target = source;
                foreach (var (field, change) in changes)
                {
                    target += change * strides[field];
                }

                arrive(target, rate);
            }
        };

        List<long> keys = [origin];
        Dictionary<long, int> index = new() { [origin] = 0 };
        var discover = Towards((target, _) => keys.AddRange(index.TryAdd(target, 0) ? [target] : default(Span<long>)));
        for (int i = 0; i < keys.Count; i++)
        {
            rules(Fields(source = keys[i]), discover);
        }

        keys.Sort();
        for (int i = 0; i < keys.Count; i++)
        {
            index[keys[i]] = i;
        }

        List<int> rowStart = [0], columns = [];
        List<ushort> codes = [];
        Dictionary<double, ushort> palette = [];
        var record = Towards((target, rate) =>
        {
            columns.Add(index[target]);
            palette.TryAdd(rate, (ushort)palette.Count);
            codes.Add(palette[rate]);
        });
        foreach (long key in keys)
        {
            rules(Fields(source = key), record);
            rowStart.Add(columns.Count);
        }

        return new(
            new([.. rowStart], [.. columns], new Coded<double>([.. palette.Keys], [.. codes])),
            [.. keys.Select(key => key == origin ? 1.0 : 0)],
            [.. keys.Select(key => down(Fields(key)) ? 1.0 : 0)],
            [.. keys.Select(key => reward(Fields(key)))]);
    }
}
