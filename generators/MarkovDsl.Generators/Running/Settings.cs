using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Running;

/// <summary>The parameters that a model is run with: its defaults or, where it has none, those that the project gives it.</summary>
internal sealed class Settings
{
    private const int MostCreations = 8;
    private const long StepsToConstruct = 50_000;

    private readonly ModelScope scope;
    private readonly Interpreter interpreter;
    private readonly List<ISymbol> settable;
    private readonly List<int> changing;
    private readonly IMethodSymbol? chosen;
    private List<Setting>? inProject;

    public Settings(RunnableModel model)
    {
        (scope, interpreter) = (model.Scope, model.Interpreter);
        var parameters = model.Declared.Parameters.ToLookup(
            each => each.Parameter.Kind == ParameterKind.Argument,
            each => each.Symbol
        );
        settable = [.. parameters[false].Where(member => interpreter.Layouts.SlotOf(member) >= 0)];
        changing = [.. ChangedByMethods().Select(interpreter.Layouts.SlotOf)];
        chosen = parameters[true].FirstOrDefault()?.ContainingSymbol as IMethodSymbol;
        var constructor = scope.Model.InstanceConstructors.FirstOrDefault(each => each.Parameters.IsEmpty) ?? chosen;
        var defaults = constructor is null
            ? null
            : Attempt(() => Complete(constructor, [.. constructor.Parameters.Select(Default)], null));
        Main =
            defaults?.IsKnown == true
                ? defaults
                : InProject.OrderBy(each => !each.IsKnown).FirstOrDefault() ?? defaults;
    }

    /// <summary>Null if the model cannot be constructed.</summary>
    public Setting? Main { get; }

    /// <summary>The first few <c>new Model(...)</c> of the project. An argument that is not constant is unknown.</summary>
    public List<Setting> InProject =>
        inProject ??= [
            .. ModelUses
                .Creations(scope)
                .Take(MostCreations)
                .Select(each => Attempt(() => Read(each)))
                .OfType<Setting>(),
        ];

    /// <summary>The model's object; null if its constructor throws or cannot be followed.</summary>
    public Value? Construct(Setting setting)
    {
        int count = setting.Constructor.Parameters.Length;
        var fields = Attempt(() => interpreter.Construct(setting.Constructor, setting.Values.Take(count)).Fields);
        if (fields is null)
        {
            return null;
        }

        for (int index = 0; index < setting.Slots.Length; index++)
        {
            fields[setting.Slots[index]] = setting.Values[count + index];
        }

        for (int slot = 0; slot < fields.Length; slot++)
        {
            fields[slot] = changing.Contains(slot) || Interpreter.IsBlank(fields[slot]) ? Value.Unknown : fields[slot];
        }

        return Value.Holding(new Instance(fields));
    }

    private T? Attempt<T>(Func<T?> work)
        where T : class
    {
        interpreter.Meter.StepsLeft = StepsToConstruct;
        try
        {
            return work();
        }
        catch (Halt)
        {
            return null;
        }
    }

    private Value Default(IParameterSymbol parameter)
    {
        if (!parameter.HasExplicitDefaultValue)
        {
            return Value.Unknown;
        }

        return parameter.ExplicitDefaultValue is { } constant
            ? Value.FromConstant(constant)
            : interpreter.Layouts.DefaultOf(parameter.Type);
    }

    private Setting? Read(BaseObjectCreationExpressionSyntax syntax)
    {
        if (
            interpreter.Bind(syntax) is not IObjectCreationOperation { Constructor: { } constructor } creation
            || !creation.Type!.OriginalDefinition.Same(scope.Model)
        )
        {
            return null;
        }

        var arguments = creation
            .Arguments.OrderBy(argument => argument.Parameter?.Ordinal)
            .Select(argument => Evaluate(argument.Value));
        return Complete(constructor.OriginalDefinition, [.. arguments], creation);
    }

    private Value Evaluate(IOperation value) => Interpreter.OrUnknown(() => interpreter.Evaluate(value));

    /// <summary>Adds the members that can be set, as the constructor and the creation's initializer leave them.</summary>
    private Setting Complete(IMethodSymbol constructor, Value[] arguments, IObjectCreationOperation? creation)
    {
        var layouts = interpreter.Layouts;
        var fields = interpreter.Construct(constructor, arguments).Fields;
        var stored = layouts.Of(scope.Model);

        // Another constructor hides the parameters, so all that it stores is taken for one.
        var members = (chosen is null || constructor.Same(chosen) ? settable : stored).ToList();
        foreach (
            var member in settable.Where(member =>
                IsUnset(member, fields[layouts.SlotOf(member)], creation is not null)
            )
        )
        {
            fields[layouts.SlotOf(member)] = Value.Unknown;
        }

        foreach (var setting in creation?.Initializer?.Initializers ?? [])
        {
            if (
                setting is not ISimpleAssignmentOperation { Target: IMemberReferenceOperation target } assignment
                || layouts.SlotOf(target.Member) < 0
                || (target.Member as IPropertySymbol)?.SetMethod?.Body() is not null
            )
            {
                throw Halt.Unknown();
            }

            fields[layouts.SlotOf(target.Member)] = Evaluate(assignment.Value);
            members.Add(target.Member);
        }

        int[] slots = [.. members.Select(layouts.SlotOf).Distinct()];
        ITypeSymbol[] types =
        [
            .. constructor.Parameters.Concat(slots.Select(slot => stored[slot])).Select(each => each.ValueType()!),
        ];
        return new(constructor, [.. arguments, .. slots.Select(slot => fields[slot])], slots, types, creation?.Syntax);
    }

    /// <summary>Whether a member is 0 or null only because its user is to set it.</summary>
    private bool IsUnset(ISymbol member, Value value, bool isCreated)
    {
        var type = member.ValueType()!;
        bool isSwitch = type.TypeKind == TypeKind.Enum || type.SpecialType == SpecialType.System_Boolean;
        if (isSwitch || value.IsUnknown || member.Initializer() is not null)
        {
            return false;
        }

        bool isBlank = Interpreter.OrUnknown(() => Value.Of(value.Equals(interpreter.Layouts.DefaultOf(type)))).IsTrue;
        return isBlank && (!isCreated || scope.Find(member.Name).Any(IsSetLater));

        static bool IsSetLater(SyntaxToken name) =>
            name.Parent?.FirstAncestorOrSelf<AssignmentExpressionSyntax>() is { } assignment
            && assignment.Left.GetLastToken() == name
            && !assignment.Parent.IsKind(SyntaxKind.ObjectInitializerExpression);
    }

    /// <summary>What the model's methods and setters write to, and so may hold anything when the model is built.</summary>
    private IEnumerable<ISymbol> ChangedByMethods()
    {
        var written = scope
            .Model.AndBases()
            .SelectMany(type => type.GetMembers().OfType<IMethodSymbol>())
            .Where(method => method.MethodKind != MethodKind.Constructor)
            .Select(method => method.Body())
            .OfType<SyntaxNode>()
            .SelectMany(Mentions.Writes)
            .ToList();
        return interpreter.Layouts.Of(scope.Model).Where(member => written.Contains(member.Name));
    }
}
