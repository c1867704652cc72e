using System.Runtime.CompilerServices;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>Gives each distinct pair of a rule and a rate a two-byte code, while there are few enough. Thread-safe.</summary>
internal sealed class RatePalette
{
    private readonly Dictionary<(int Rule, double Rate), ushort> codes = [];
    private readonly Lock gate = new();

    /// <summary>The pairs, in the order of their codes.</summary>
    public List<(int Rule, double Rate)> Entries { get; } = [];

    /// <summary>True once a pair has had to go without a code, which makes all codes worthless.</summary>
    public bool IsFull { get; private set; }

    private ushort CodeOf(int rule, double rate)
    {
        lock (gate)
        {
            if (
                !codes.TryGetValue((rule, rate), out ushort code)
                && !(IsFull = IsFull || Entries.Count > ushort.MaxValue)
            )
            {
                codes[(rule, rate)] = code = (ushort)Entries.Count;
                Entries.Add((rule, rate));
            }

            return code;
        }
    }

    /// <summary>One thread's memory of recent codes, which spares it the lock.</summary>
    internal sealed class Cache(RatePalette palette, int moves)
    {
        private readonly (double Rate, int Rule, ushort Code)[] recent = new (double, int, ushort)[
            moves < 10_000 ? 64 : 1 << 14
        ];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ushort CodeOf(int rule, double rate)
        {
            ulong hash = (BitConverter.DoubleToUInt64Bits(rate) + (ulong)rule) * 0x9E3779B97F4A7C15;
            ref var slot = ref recent[(int)(hash >> 50) & (recent.Length - 1)];
            if (slot.Rate != rate || slot.Rule != rule)
            {
                slot = (rate, rule, palette.CodeOf(rule, rate));
            }

            return slot.Code;
        }
    }
}
