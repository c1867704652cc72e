using MarkovDsl.Generators.Reading;

namespace MarkovDsl.Generators.Checks;

/// <summary>The checks that look at a model as a whole, once it has been read.</summary>
internal static class ModelChecks
{
    /// <summary>The checks that can find an error, and those that they build on. The generator runs these too.</summary>
    private static readonly Action<CheckedModel>[] Errors =
    [
        StartCheck.Run,
        DivisionCheck.Run,
        RangeCheck.Run,
        RedundancyCheck.Run,
        ReachabilityCheck.Run,
        ExitCheck.Run,
        RowCheck.Run,
    ];

    private static readonly Action<CheckedModel>[] Warnings =
    [
        UnmarkedMemberCheck.Methods,
        UnreadParameterCheck.Run,
        UnmarkedMemberCheck.Rates,
        ModelWriteCheck.Run,
        StaleInitializerCheck.Run,
        TimeAsRateCheck.Run,
        DividedShareCheck.Comparisons,
        UnitCheck.Run,
        DirectionCheck.Run,
        ExclusiveMovesCheck.Run,
        MiscountCheck.Run,
        SwappedFieldsCheck.Run,
        RunChecks.Run,
        CopiedRuleCheck.Run,
        CopiedTransitionCheck.Run,
    ];

    public static CheckedModel FindErrors(ModelScope scope, DeclaredModel declared) =>
        Apply(Errors, new(scope, declared));

    public static CheckedModel Run(ModelScope scope, DeclaredModel declared) =>
        Apply(Warnings, FindErrors(scope, declared));

    private static CheckedModel Apply(Action<CheckedModel>[] checks, CheckedModel model)
    {
        foreach (var check in checks)
        {
            model.Scope.Token.ThrowIfCancellationRequested();
            check(model);
        }

        return model;
    }
}
