using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>A model's start, rules, transitions, down tests and rewards, as the interpreter runs them.</summary>
internal sealed class RunnableModel
{
    private readonly Dictionary<long, int> memberOfValue = [];
    private readonly MoveSource[][] sourcesOfMember;

    private RunnableModel(ModelScope scope, DeclaredModel declared, Interpreter interpreter)
    {
        (Scope, Declared, Interpreter) = (scope, declared, interpreter);
        var states = declared.States;
        Shape = new(states.Symbol, interpreter.Layouts);
        Members = [.. states.Members.Select(member => Value.FromConstant(member.ConstantValue))];
        for (int index = 0; index < Members.Count; index++)
        {
            memberOfValue[Members[index].Integer] = index;
        }

        Rules = [.. OfState(Known.Transition).Select(method => new RuleSource(method, scope, interpreter))];
        var listed = declared.Transitions.Sound.Select(Listed).ToLookup(source => source.From);
        sourcesOfMember = [.. Members.Select((_, index) => (MoveSource[])[.. listed[index], .. Rules])];
        Downs = [.. OfState(Known.Down)];
        Rewards =
        [
            .. OfState(Known.Reward).Where(reward => reward.Parameters.All(each => each.Type.Same(states.Symbol))),
        ];
        Initial = scope.Members.FirstOrDefault(member => member is not ITypeSymbol && member.Has(Known.Initial));
    }

    public ModelScope Scope { get; }

    public DeclaredModel Declared { get; }

    public Interpreter Interpreter { get; }

    public StateShape Shape { get; }

    /// <summary>The members of the state enum; none for a struct.</summary>
    public List<Value> Members { get; }

    public RuleSource[] Rules { get; }

    public bool ReadsTime => Declared.Definition.ReadsTime;

    public List<IMethodSymbol> Downs { get; }

    /// <summary>The rewards of a state or of a move that do not read the time.</summary>
    public List<IMethodSymbol> Rewards { get; }

    public ISymbol? Initial { get; }

    public bool IsEnum => Declared.Definition.State.IsEnum;

    /// <summary>Null for a model that has an error, is half typed, draws its states, or tells them apart in its own way.</summary>
    public static RunnableModel? Of(ModelScope scope, DeclaredModel declared)
    {
        var interpreter = new Interpreter(scope);
        bool canRun =
            !scope.Model.IsAbstract
            && declared.Transitions.LeftOut.Count == 0
            && !declared.Definition.Rules.Any(rule => rule.Kind == Model.RuleKind.Drawing)
            && !scope.Diagnostics.Exists(found => found.DefaultSeverity == DiagnosticSeverity.Error)
            && !IsHalfTyped(scope, declared.States)
            && interpreter.Layouts.IsComparedBySlots(declared.States.Symbol);
        return canRun ? new(scope, declared, interpreter) : null;
    }

    /// <summary>The position of a state in its enum, or -1.</summary>
    public int MemberOf(Value state) => IsEnum && memberOfValue.TryGetValue(state.Integer, out int index) ? index : -1;

    public MoveSource[] SourcesFrom(Value state) => IsEnum ? sourcesOfMember[MemberOf(state)] : Rules;

    public List<(Value State, double Probability)> Start(Value model)
    {
        if (Initial is null)
        {
            int marked = Declared.Definition.State.Members.ToList().FindIndex(state => state.IsInitial);
            return marked < 0 ? throw Halt.Unknown() : [(Members[marked], 1)];
        }

        var start = Interpreter.Function(Initial)(model);
        return Initial.ValueType().Same(Declared.States.Symbol)
            ? [(start, 1)]
            : [.. Interpreter.Meter.Items(start).Select(pair => (pair.Fields[0], pair.Fields[1].Known.Real))];
    }

    private static bool IsHalfTyped(ModelScope scope, DeclaredStates states) =>
        states.Members.Any(member => !member.HasConstantValue)
        || scope
            .Members.Concat(states.Members)
            .Any(member => member.GetAttributes().Any(mark => mark.AttributeConstructor is null))
        || scope.Members.Any(member => member.GetAttributes().Any(Known.IsModelPart) && member.IsUnfinished())
        || scope
            .Model.Declarations()
            .Any(part => part.GetDiagnostics().Any(found => found.Severity == DiagnosticSeverity.Error));

    private IEnumerable<IMethodSymbol> OfState(string attribute) =>
        Scope
            .Members.OfType<IMethodSymbol>()
            .Where(method =>
                method.Has(attribute) && method.Parameters.FirstOrDefault()?.Type.Same(Declared.States.Symbol) == true
            );

    private ListedSource Listed(DeclaredTransition written)
    {
        var (transition, states) = (written.Transition, Declared.States.Members);
        string ends = $"from '{states[transition.From].Name}' to '{states[transition.To].Name}'";
        string subject = transition.Name is { } name ? $"The transition '{name}' {ends}" : $"The transition {ends}";
        return new(written, transition.Name ?? $"the move {ends}", subject, Members[transition.To], Scope, Interpreter);
    }
}
