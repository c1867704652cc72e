using MarkovDsl.Studies;

namespace MarkovDsl.Features.Studies;

/// <summary>What a report shows of draws, whatever the type of their model.</summary>
internal interface IDraws
{
    IEnumerable<DrawnValues> Parameters { get; }
}
