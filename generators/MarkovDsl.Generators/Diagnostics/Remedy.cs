namespace MarkovDsl.Generators.Diagnostics;

/// <summary>
/// The edit that mends a diagnostic, passed in its properties. The check knows the cause, so the code fix need not read
/// the model again. The code fixes compile this file too.
/// </summary>
internal enum Remedy
{
    AddPartial,
    MakePublic,
    MarkInitial,
    AddInitialMember,
    UnmarkInitial,
    AddRate,
    AddProbability,
    DivideAsReal,
    MarkAbsorbing,
    UseRate,
    UseProbability,
    UseTimeParameter,
    UseStepParameter,
    AddUnit,
    AddModelAttribute,
    ComputeOnRead,
    AddAttribute,
    MakeUnbounded,
    TakeReciprocal,
    AssignResult,
    MoveBoundary,
}
