using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>What a system must know of a component's model, whether that is in this project or in another.</summary>
/// <param name="Type">The model.</param>
/// <param name="State">The type of its states; null for a system, or if it has none that is fit.</param>
/// <param name="Flaw">Why it cannot be a component, to follow its name; null if it can.</param>
internal sealed record ComponentModel(INamedTypeSymbol Type, ITypeSymbol? State, bool IsSystem, string? Flaw)
{
    private const string Discrete = "moves in steps, but a system runs in continuous time: give it rates";
    private const string Varying = "varies with time, but a component's rates are constant: split its life into states";
    private const string HoldingTimes =
        "has holding times or draws its own moves, but a component has constant rates: split each time into stages";
    private const string Unbounded = "has no bound on its states, but a component must have one";
    private const string NeverDown =
        "has no down state, so it can never fail: mark one with [State(Down = true)] or [Down]";

    /// <summary>The name of a member of <c>TimeUnit</c>, or null for none.</summary>
    public string? Unit { get; init; }

    /// <summary>Null if the type is no model, and derives from none.</summary>
    public static ComponentModel? Of(ITypeSymbol type, ModelScope scope)
    {
        if (type is not INamedTypeSymbol named)
        {
            return null;
        }

        var model = named.AndBases().FirstOrDefault(each => each.Has(Known.Model));
        var own =
            model is not null && model.ContainingAssembly.Same(scope.Compilation.Assembly)
                ? FromSource(model, scope)
                : FromInterface(model ?? named);
        return own is null || model is null
            ? own
            : own with
            {
                Unit = new ModelScope(model, model.Attribute(Known.Model)!, scope.Compilation, scope.Token).Unit,
            };
    }

    private static ComponentModel FromSource(INamedTypeSymbol model, ModelScope scope)
    {
        if (SystemReader.IsSystem(model))
        {
            return new(model, null, IsSystem: true, null);
        }

        var reading = ModelReader.Read(model.OriginalDefinition, scope.Compilation, scope.Token);
        if (reading is not { Definition: { } definition, Declared.States: var states })
        {
            // Its own errors say what is wrong with it.
            return new(model, null, IsSystem: false, null);
        }

        // In a generic model the state type has the model's type arguments.
        var state = model.GetTypeMembers().FirstOrDefault(inner => inner.OriginalDefinition.Same(states.Symbol))
            ?? states.Symbol;
        string? flaw = definition switch
        {
            { IsDiscrete: true } => Discrete,
            { Kind: ModelKind.TimeVarying } => Varying,
            { Kind: ModelKind.Unbounded } => Unbounded,
            { Kind: not ModelKind.Constant } => HoldingTimes,
            { HasDownStates: false } => NeverDown,
            _ => null,
        };
        return new(model, state, IsSystem: false, flaw);
    }

    /// <summary>A compiled model shows its kind by the type of what it builds.</summary>
    private static ComponentModel? FromInterface(INamedTypeSymbol model)
    {
        var face = model.AllInterfaces.FirstOrDefault(each =>
            each.Arity == 2 && each.Is("MarkovDsl", "IParametricModel")
        );
        if (face?.TypeArguments[1] is not INamedTypeSymbol built)
        {
            return null;
        }

        if (built.AndBases().Any(each => each.Is(SystemReader.Namespace, "MarkovSystem")))
        {
            return new(model, null, IsSystem: true, null);
        }

        var untyped = Find(built, "Untyped")?.ValueType() as INamedTypeSymbol ?? built;
        string? flaw = untyped.Name switch
        {
            "ContinuousChain" => Find(built, "Reliability") is null ? NeverDown : null,
            "DiscreteChain" or "StepVaryingChain" or "UnboundedDiscreteChain" => Discrete,
            "TimeVaryingChain" => Varying,
            "UnboundedContinuousChain" => Unbounded,
            _ => HoldingTimes,
        };
        return new(model, untyped.TypeArguments.FirstOrDefault(), IsSystem: false, flaw);
    }

    private static ISymbol? Find(INamedTypeSymbol type, string name) =>
        type.AndBases().SelectMany(each => each.GetMembers(name)).FirstOrDefault();
}
