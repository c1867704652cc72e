using System.Numerics;

namespace MarkovDsl.Kernels;

/// <summary>
/// exp(x) - 1 and log(1 + x), with all their digits near 0. The framework's lose them all, and MathNet's series for
/// the first stops at about eight.
/// </summary>
internal static class NearZero
{
    public static double Expm1(double x) => Math.Abs(x) < 1 ? 2 * Math.Sinh(x / 2) * Math.Exp(x / 2) : Math.Exp(x) - 1;

    public static double Log1p(double x) => Math.Abs(x) < 0.5 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);

    public static Complex Expm1(Complex x) =>
        x.Magnitude < 1 ? 2 * Complex.Sinh(x / 2) * Complex.Exp(x / 2) : Complex.Exp(x) - 1;

    public static Complex Log1p(Complex x) =>
        x.Magnitude > 0.5
            ? Complex.Log(1 + x)
            : new(
                Log1p((x.Real * (2 + x.Real)) + (x.Imaginary * x.Imaginary)) / 2,
                Math.Atan2(x.Imaginary, 1 + x.Real)
            );
}
