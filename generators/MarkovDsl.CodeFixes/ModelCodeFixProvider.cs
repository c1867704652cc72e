using System.Collections.Immutable;
using System.Composition;
using MarkovDsl.Generators.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace MarkovDsl.CodeFixes;

/// <summary>Offers the edit that a diagnostic names as its remedy.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ModelCodeFixProvider : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
    [
        "MKV001",
        "MKV002",
        "MKV003",
        "MKV004",
        "MKV006",
        "MKV008",
        "MKV011",
        "MKV019",
        "MKV020",
        "MKV021",
        "MKV022",
        "MKV026",
        "MKV029",
        "MKV030",
        "MKV031",
        "MKV051",
    ];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var document = context.Document;
        if (await document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false) is not { } semantics)
        {
            return;
        }

        var root = await semantics.SyntaxTree.GetRootAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            diagnostic.Properties.TryGetValue("Subject", out string? subject);
            if (
                diagnostic.Properties.TryGetValue(nameof(Remedy), out string? name)
                && Enum.TryParse(name, out Remedy remedy)
                && Edits.For(
                    remedy,
                    root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true),
                    subject,
                    semantics
                )
                    is { } edit
            )
            {
                // Without a key, Fix All mends every case of an id, whichever edit each needs. And dotnet format takes its
                // key from the analyzer's first diagnostic, which may have another id, or no fix at all.
#pragma warning disable RS1010
                context.RegisterCodeFix(
                    CodeAction.Create(edit.Title, token => edit.ApplyAsync(document.Project.Solution, token)),
                    diagnostic
                );
#pragma warning restore RS1010
            }
        }
    }
}
