using System.Reflection;

namespace MarkovDsl.Generators.Diagnostics;

/// <summary>Links to the manual, whose folder or web address is the build property <c>MarkovDslManual</c>.</summary>
internal static class HelpLinks
{
    private static readonly Uri Manual = new(
        typeof(HelpLinks)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(attribute => attribute.Key == "Manual")
            .Value.TrimEnd('/', '\\') + "/diagnostics.md"
    );

    public static string For(string id) => $"{Manual.AbsoluteUri}#{id.ToLowerInvariant()}";
}
