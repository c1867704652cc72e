using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Interpreting.Library;

/// <summary>The functions of <c>Math</c>, which the number types and <c>BitOperations</c> have under the same names.</summary>
internal sealed class MathFunctions(Meter meter)
{
    private static readonly Dictionary<string, Func<double, double>> Smooth = new()
    {
        ["Exp"] = Math.Exp,
        ["Log"] = Math.Log,
        ["Log10"] = Math.Log10,
        ["Sqrt"] = Math.Sqrt,
        ["Sin"] = Math.Sin,
        ["Cos"] = Math.Cos,
        ["Tan"] = Math.Tan,
        ["Atan"] = Math.Atan,
        ["Tanh"] = Math.Tanh,
        ["Abs"] = Math.Abs,
        ["ExpM1"] = x => Math.Exp(x) - 1,
        ["LogP1"] = x => Math.Log(1 + x),
    };

    private static readonly Dictionary<string, Func<double, double>> Stepped = new()
    {
        ["Floor"] = Math.Floor,
        ["Ceiling"] = Math.Ceiling,
        ["Round"] = Math.Round,
        ["Truncate"] = Math.Truncate,
    };

    /// <summary>The conversions of <c>MarkovDsl.Rates</c> that take two numbers, to about the last digit.</summary>
    public static Function? OfRates(IMethodSymbol method)
    {
        bool takesTwoNumbers = method.Parameters.Length == 2 && method.Parameters.All(each => each.Type.IsReal());
        return (takesTwoNumbers ? method.Name : null) switch
        {
            "ToProbability" => given =>
                Value.Of(OneMinusExp(Between(given[0], double.MaxValue) * Between(given[1], double.MaxValue))),
            "FromProbability" => given =>
                Value.Of(MinusLogOfOneMinus(Between(given[0], 1)) / Between(given[1], double.MaxValue)),
            _ => null,
        };

        static double Between(Value number, double most) =>
            number.Real >= 0 && number.Real <= most ? number.Real : throw Halt.Unknown();

        static double OneMinusExp(double x) => x < 1e-5 ? x * (1 - (x / 2 * (1 - (x / 3)))) : 1 - Math.Exp(-x);

        static double MinusLogOfOneMinus(double p) => p < 1e-5 ? p * (1 + (p * (0.5 + (p / 3)))) : -Math.Log(1 - p);
    }

    public Function? Find(IMethodSymbol method)
    {
        var types = method.Parameters.Select(parameter => NumberType.Of(parameter.Type)).Distinct().ToList();
        if (types.Count != 1 || types[0] is not { } type || NumberType.Of(method.ReturnType) is not { } result)
        {
            return null;
        }

        if (method.ContainingType.Name == nameof(Convert))
        {
            // Only from a bool is a conversion sure to be exact.
            return type.Bits == 1 ? given => result.IsReal ? result.Round(given[0].Integer) : given[0] : null;
        }

        return type.IsReal ? OnReals(method.Name, method.Parameters.Length, type) : OnIntegers(method.Name, type);
    }

    private static long Ones(long bits)
    {
        int count = 0;
        for (; bits != 0; bits = unchecked(bits & (bits - 1)))
        {
            count++;
        }

        return count;
    }

    private static Function? OnIntegers(string name, NumberType type)
    {
        var unsigned = type with { IsSigned = false };
        return name switch
        {
            "Min" => given => Least(given[0], given[1]),
            "Max" => given => Greatest(given[0], given[1]),
            "Clamp" => given =>
                type.Compare(given[1].Integer, given[2].Integer) > 0
                    ? throw Halt.Threw(nameof(ArgumentException))
                    : Least(Greatest(given[0], given[1]), given[2]),
            "Abs" => given => given[0].Integer >= 0 ? given[0] : Value.Of(type.Wrap(unchecked(-given[0].Integer))),
            "Sign" => given => Value.Of(Math.Sign(type.Compare(given[0].Integer, 0))),
            "PopCount" => given => Value.Of(Ones(unsigned.Wrap(given[0].Integer))),
            "TrailingZeroCount" => given =>
                Value.Of(Ones(unsigned.Wrap(unchecked(~given[0].Integer & (given[0].Integer - 1))))),
            "IsEvenInteger" => given => Value.Of((given[0].Integer & 1) == 0),
            "IsOddInteger" => given => Value.Of((given[0].Integer & 1) == 1),
            _ => null,
        };

        Value Least(Value a, Value b) => type.Compare(a.Integer, b.Integer) <= 0 ? a : b;

        Value Greatest(Value a, Value b) => type.Compare(a.Integer, b.Integer) >= 0 ? a : b;
    }

    private Function? OnReals(string name, int count, NumberType type) =>
        (name, count) switch
        {
            (_, 1) when Smooth.TryGetValue(name, out var smooth) => given => type.Round(smooth(given[0].Real)),
            (_, 1) when Stepped.TryGetValue(name, out var stepped) => given => Decided(stepped(given[0].Real)),
            ("Pow", 2) => given => type.Round(Math.Pow(given[0].Real, given[1].Real)),
            ("Log", 2) => given => type.Round(Math.Log(given[0].Real, given[1].Real)),
            ("Min", 2) => given => Decided(Math.Min(given[0].Real, given[1].Real)),
            ("Max", 2) => given => Decided(Math.Max(given[0].Real, given[1].Real)),
            ("Clamp", 3) => given => Decided(Math.Min(Math.Max(given[0].Real, given[1].Real), given[2].Real)),
            ("IsNaN", 1) => given => Value.Of(double.IsNaN(given[0].Real)),
            ("IsInfinity", 1) => given => Value.Of(double.IsInfinity(given[0].Real)),
            ("IsPositiveInfinity", 1) => given => Value.Of(double.IsPositiveInfinity(given[0].Real)),
            ("IsFinite", 1) => given => Value.Of(Math.Abs(given[0].Real) <= double.MaxValue),
            _ => null,
        };

    private Value Decided(double result)
    {
        meter.RealsDecide = true;
        return Value.Of(result);
    }
}
