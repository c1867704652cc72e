using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Tests;

/// <summary>Holds the runtime's folders to their layers, by the symbols that each file uses.</summary>
public class LayerTests
{
    private static readonly string[] Layers =
    [
        "Foundation",
        "Kernels",
        "Solvers",
        "Core",
        "Modelling",
        "Results",
        "Chains",
        "Features",
        "Edges",
    ];

    private static readonly string Source = Path.Combine(Harness.Root, "src", "MarkovDsl");
    private static readonly Lazy<CSharpCompilation> Runtime = new(Compile);
    private static readonly Lazy<List<Use>> Uses = new(FindUses);

    [Fact]
    public void A_layer_uses_only_those_below_it()
    {
        Assert.Equal(
            Layers.Order(),
            Runtime.Value.SyntaxTrees.Skip(1).Select(tree => Folders(tree)[0]).Distinct().Order()
        );
        Assert.Contains(Uses.Value, use => use.From[0] == "Chains" && use.To[0] == "Core");
        AssertNone(
            Uses.Value.Where(use => Layers.IndexOf(use.To[0]) > Layers.IndexOf(use.From[0])).Select(use => use.Text)
        );
    }

    [Fact]
    public void The_subfolders_of_a_folder_form_no_cycle()
    {
        var edges = Uses
            .Value.Where(use => use.From[0] == use.To[0])
            .Select(use => (Depth: use.From.AsSpan().CommonPrefixLength(use.To), Use: use))
            .Where(pair => pair.Depth < pair.Use.From.Length && pair.Depth < pair.Use.To.Length)
            .Select(pair =>
                (
                    From: string.Join('/', pair.Use.From[..(pair.Depth + 1)]),
                    To: string.Join('/', pair.Use.To[..(pair.Depth + 1)]),
                    pair.Use.Text
                )
            )
            .ToList();
        Assert.Contains(edges, edge => edge is ("Solvers/Stationary", "Solvers/Matrices", _));
        var next = edges.ToLookup(edge => edge.From, edge => edge.To);
        AssertNone(edges.Where(edge => Leads(edge.To, edge.From, [])).Select(edge => edge.Text));

        bool Leads(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && next[from].Any(folder => Leads(folder, to, seen)));
    }

    [Fact]
    public void An_internal_type_is_in_the_namespace_of_its_folder() =>
        AssertNone(
            from tree in Runtime.Value.SyntaxTrees
            from space in tree.GetRoot().ChildNodes().OfType<BaseNamespaceDeclarationSyntax>()
            from type in space.Members.Select(member => Runtime.Value.GetSemanticModel(tree).GetDeclaredSymbol(member))
            where type.DeclaredAccessibility == Accessibility.Internal
            where $"{space.Name}" != $"MarkovDsl.{string.Join('.', Folders(tree))}"
            select $"{type} is in {tree.FilePath}"
        );

    private static void AssertNone(IEnumerable<string> faults) =>
        Assert.True(!faults.Any(), string.Join('\n', faults.Distinct().Order()));

    private static string[] Folders(SyntaxTree tree) => tree.FilePath.Split('/')[..^1];

    private static CSharpCompilation Compile()
    {
        const string Usings =
            "global using System; global using System.Collections.Generic; global using System.IO; "
            + "global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";
        var parsing = new CSharpParseOptions(LanguageVersion.Preview);
        var trees = Directory
            .GetFiles(Source, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Source, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(Source, path)), parsing, path));
        var libraries = typeof(Accuracy)
            .Assembly.GetReferencedAssemblies()
            .Select(name => Path.Combine(AppContext.BaseDirectory, name.Name + ".dll"))
            .Where(File.Exists)
            .Select(path => MetadataReference.CreateFromFile(path));
        return CSharpCompilation.Create(
            "Runtime",
            [CSharpSyntaxTree.ParseText(Usings, parsing), .. trees],
            [.. Basic.Reference.Assemblies.Net100.References.All, .. libraries],
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
    }

    private static List<Use> FindUses() => [.. Runtime.Value.SyntaxTrees.Skip(1).SelectMany(UsesIn)];

    /// <summary>Each name in a file that stands for something which is declared only in other folders.</summary>
    private static IEnumerable<Use> UsesIn(SyntaxTree tree)
    {
        var semantics = Runtime.Value.GetSemanticModel(tree);
        var symbols = tree.GetRoot()
            .DescendantNodes()
            .Where(node => node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax)
            .Select(node => semantics.GetSymbolInfo(node).Symbol?.OriginalDefinition)
            .Where(symbol => symbol is not (null or INamespaceSymbol))
            .Distinct(SymbolEqualityComparer.Default);
        foreach (var symbol in symbols)
        {
            // A tuple's elements are declared wherever its type was written, which says nothing about layers.
            var homes =
                symbol.ContainingType?.IsTupleType == true || symbol is INamedTypeSymbol { IsTupleType: true }
                    ? []
                    : symbol.Locations;
            var folders = homes.Where(home => home.IsInSource).Select(home => Folders(home.SourceTree)).ToList();
            if (folders.Count > 0 && !folders.Exists(folder => folder.SequenceEqual(Folders(tree))))
            {
                var lowest = folders.MinBy(folder => Layers.IndexOf(folder[0]));
                string name = (symbol.ContainingType ?? symbol).Name;
                yield return new(Folders(tree), lowest, $"{tree.FilePath} uses {name} of {string.Join('/', lowest)}");
            }
        }
    }

    private sealed record Use(string[] From, string[] To, string Text);
}
