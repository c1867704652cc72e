using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovDsl.Features.Simulation;

namespace MarkovDsl.Solvers.Sampling;

/// <summary>
/// The xoshiro256++ generator (Blackman and Vigna, 2021), with a stream of its own for each run. The framework's
/// seeded generator is slow to reseed and has only 31 bits.
/// </summary>
internal sealed class SeededRandom() : Random(0)
{
    private ulong a,
        b,
        c,
        d;

    public void Reset(long seed, long run)
    {
        ulong state = (ulong)seed;
        state = Mix(ref state) ^ ((ulong)run * 0xD1342543DE82EF95);
        (a, b, c, d) = (Mix(ref state), Mix(ref state), Mix(ref state), Mix(ref state));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NextDouble() => (long)(NextBits() >> 11) * Kernels.Rounding.Unit;

    public override float NextSingle() => (NextBits() >> 40) / (float)(1 << 24);

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)NextInt64(0, maxValue);

    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    public override long NextInt64() => NextInt64(0, long.MaxValue);

    public override long NextInt64(long maxValue) => NextInt64(0, maxValue);

    /// <summary>Multiplies, and rejects the few products that would bias the result (Lemire, 2019).</summary>
    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
        ulong range = (ulong)(maxValue - minValue),
            high,
            low;
        do
        {
            high = Math.BigMul(NextBits(), range, out low);
        } while (low < range && low < (0 - range) % range);

        return minValue + (long)high;
    }

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref byte value in buffer)
        {
            value = (byte)(NextBits() >> 56);
        }
    }

    protected override double Sample() => NextDouble();

    private static ulong Mix(ref ulong state)
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(a + d, 23) + a,
            shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return result;
    }
}
