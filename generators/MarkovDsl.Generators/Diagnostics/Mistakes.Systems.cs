using Microsoft.CodeAnalysis;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace MarkovDsl.Generators.Diagnostics;

// Mistakes in systems of components.
internal static partial class Mistakes
{
    public static readonly DiagnosticDescriptor UnusedComponent = Define(
        "MKV032",
        Warning,
        "A component is not used",
        "It is in neither the structure, a coupling nor a reward, so it changes no figure of the system. Look for a "
            + "block that names another component twice, or remove it."
    );

    public static readonly DiagnosticDescriptor UnfitComponent = Define(
        "MKV033",
        Error,
        "A model cannot be a component",
        "A component is a continuous model with constant rates, a bounded set of states and some down states, or is a "
            + "system itself."
    );

    public static readonly DiagnosticDescriptor ComponentUnit = Define(
        "MKV034",
        Error,
        "A component has another unit of time",
        "Rates are not converted, so a system and all its components that name a Unit must name the same one."
    );

    public static readonly DiagnosticDescriptor StructureCount = Define(
        "MKV035",
        Error,
        "A system needs one structure",
        "One method says when the system works: [Structure] Block Works(Parts p). For the chance of another block, "
            + "mark its method [Reward]."
    );

    public static readonly DiagnosticDescriptor BeyondCount = Define(
        "MKV036",
        Error,
        "A block asks for more components than there are",
        "AtLeast(k) takes a k from 0 to the number of copies, and a list of components is indexed from 0."
    );

    public static readonly DiagnosticDescriptor ContainsItself = Define(
        "MKV037",
        Error,
        "A system contains itself",
        "A system may be a component of another, but not of itself, directly or through others. Give each level a "
            + "type of its own."
    );

    public static readonly DiagnosticDescriptor ChainInSystem = Define(
        "MKV038",
        Error,
        "A system has the declarations of a chain",
        "A system runs in continuous time, and takes its states, moves and start from its components. Move states and "
            + "transitions into a model of their own, and make that a component."
    );

    public static readonly DiagnosticDescriptor UnmarkedInSystem = Define(
        "MKV039",
        Warning,
        "An unused member of a system lacks its attribute",
        "Nothing uses this member, and it has the shape of a coupling or a reward. Without its attribute it is no "
            + "part of the system. Add the attribute, or remove the member."
    );
}
