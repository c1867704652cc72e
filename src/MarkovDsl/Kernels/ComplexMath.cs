using System.Numerics;

namespace MarkovDsl.Kernels;

/// <summary>Functions that keep their digits near 0, which the framework has for no complex argument.</summary>
internal static class ComplexMath
{
    public static Complex Expm1(Complex x) => x.Magnitude < 1 ? 2 * Complex.Sinh(x / 2) * Complex.Exp(x / 2) : Complex.Exp(x) - 1;

    public static Complex Log1p(Complex x) => x.Magnitude > 0.5 ? Complex.Log(1 + x) : new(
        MathNet.Numerics.SpecialFunctions.Log1p((x.Real * (2 + x.Real)) + (x.Imaginary * x.Imaginary)) / 2, Math.Atan2(x.Imaginary, 1 + x.Real));
}
