using MarkovDsl.Generators.Reading;

namespace MarkovDsl.Generators.Checks;

/// <summary>The checks that look at a model as a whole, once it has been read.</summary>
internal static class ModelChecks
{
    private static readonly Action<CheckedModel>[] All =
    [
        StartCheck.Run,
        DivisionCheck.Run,
        RangeCheck.Run,
        RedundancyCheck.Run,
        ReachabilityCheck.Run,
        ExitCheck.Run,
        RowCheck.Run,
        UnreadParameterCheck.Run,
        ModelWriteCheck.Run,
        StaleInitializerCheck.Run,
    ];

    public static void Run(ModelScope scope, DeclaredModel declared)
    {
        var model = new CheckedModel(scope, declared);
        foreach (var check in All)
        {
            scope.Token.ThrowIfCancellationRequested();
            check(model);
        }
    }
}
