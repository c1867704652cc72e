using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Diagnostics;

/// <summary>Decides who reports the errors that stop emission, so that the user sees each exactly once.</summary>
/// <remarks>
/// Without the generated types, a signature that names one is a declaration error, after which the command-line compiler
/// runs no analyzer. There the generator must report. Editors and <c>dotnet format</c> always run analyzers, and some
/// ignore what a generator reports. There the analyzer must.
/// </remarks>
internal static class CompilerHost
{
    /// <summary>The compiler reads .editorconfig through a provider of its own; every other host brings another.</summary>
    public static bool IsCommandLine(Compilation compilation) =>
        compilation.Options.SyntaxTreeOptionsProvider?.GetType().Assembly == typeof(Compilation).Assembly;
}
