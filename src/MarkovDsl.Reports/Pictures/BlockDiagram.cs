using System.Xml.Linq;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Logic;
using static System.FormattableString;

namespace MarkovDsl.Reports.Pictures;

/// <summary>Draws a system's structure as a reliability block diagram: it works while a path leads from left to right.</summary>
internal sealed class BlockDiagram(Component[] components)
{
    private const int MostPieces = 300;
    private const int MostInSeries = 24;
    private const int MostInParallel = 10;
    private const double Widest = 800;

    private int pieces;

    /// <exception cref="ModelException">The structure is too large to draw.</exception>
    public static XElement Of(SystemDefinition system)
    {
        var diagram = new BlockDiagram(system.Components);
        var series = system.Works.InSeries();
        return Piece.Picture(
            "Block diagram",
            series.Length == 0 ? [Piece.Wire] : diagram.Some(series, MostInSeries),
            Widest
        );
    }

    /// <summary>The pieces of some operands. Of too many, the first few and the last stand for all.</summary>
    private Piece[] Some(Formula[] operands, int most) =>
        operands.Length <= most
            ? Array.ConvertAll(operands, PieceOf)
            :
            [
                .. operands.Take(3).Select(PieceOf),
                Piece.Box("…", Invariant($"{operands.Length - 4:N0} more"), isPile: true),
                PieceOf(operands[^1]),
            ];

    private Piece PieceOf(Formula formula)
    {
        if (++pieces > MostPieces)
        {
            throw new ModelException(
                Invariant(
                    $"The structure has over {MostPieces} blocks, so a diagram could not be read. Use MinimalCutSets."
                )
            );
        }

        return formula switch
        {
            Atom atom => PieceOf(components[atom.Component], atom.Needed),
            Negation negation => Piece.Framed("not", PieceOf(negation.Operand)),
            _ => PieceOf(((Vote)formula).Merged()),
        };
    }

    private Piece PieceOf(Vote vote) =>
        vote switch
        {
            { Needed: <= 0 } => Piece.Wire,
            { Operands: [] } => Piece.Box("never", null),
            { IsSeries: true } => Piece.Series(Some(vote.Operands, MostInSeries)),
            _ => Piece.Parallel(
                Some(vote.Operands, MostInParallel),
                vote.IsParallel ? null : Invariant($"{vote.Needed}/{vote.Operands.Length}")
            ),
        };

    private static Piece PieceOf(Component component, int needed) =>
        (component.Count, needed) == (1, 1)
            ? Piece.Box(component.Name, component.Inner is null ? null : "a system")
            : Piece.Box(component.Name, Invariant($"{needed:N0} of {component.Count:N0} needed"), isPile: true);
}
