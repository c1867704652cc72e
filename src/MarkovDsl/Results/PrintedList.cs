using System.Collections.ObjectModel;

namespace MarkovDsl.Results;

/// <summary>A list that prints what it holds, and not the name of its type.</summary>
internal sealed class PrintedList<T>(T[] items, Func<T[], string> print) : ReadOnlyCollection<T>(items)
{
    public override string ToString() => print([.. this]);
}
