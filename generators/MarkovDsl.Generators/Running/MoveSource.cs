using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Interpreting.Library;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>A rule, or a transition between two named states.</summary>
internal abstract class MoveSource(string name, string subject, Location location)
{
    /// <summary>As a path names it.</summary>
    public string Name => name;

    /// <summary>As a sentence begins with it.</summary>
    public string Subject => subject;

    public Location Location => location;

    /// <summary>Gives the moves out of a state, those of rate 0 included.</summary>
    /// <param name="time">The time or the step, for a source that reads it.</param>
    /// <exception cref="Halt">The moves cannot be worked out.</exception>
    public abstract void Expand(Value model, Value state, double? time, MoveSink sink);

    /// <summary>Where it may lead from a state even though its rate is not known; null if that cannot be said.</summary>
    public virtual Value? PossibleTarget => null;

    protected static Value TimeAs(ITypeSymbol type, double? time) =>
        time is not { } known ? Value.Unknown
        : type.IsReal() ? Value.Of(known)
        : Value.Of((long)known);
}

internal sealed class RuleSource : MoveSource
{
    private readonly Interpreter interpreter;
    private readonly NumberType? rate;
    private readonly IParameterSymbol? clock;
    private readonly IParameterSymbol? moves;
    private Routine? routine;

    public RuleSource(IMethodSymbol method, ModelScope scope, Interpreter interpreter)
        : base(method.Name, $"The rule '{method.Name}'", scope.Locate(method))
    {
        (Method, this.interpreter) = (method, interpreter);
        rate = NumberType.Of(method.ReturnType.Unwrapped().AsPair()?.Second);
        clock = Signatures.ClockOfRule(method);
        moves = method.Parameters.FirstOrDefault(parameter => parameter.Type.Is("MarkovDsl", "Moves"));
    }

    public IMethodSymbol Method { get; }

    public override void Expand(Value model, Value state, double? time, MoveSink sink)
    {
        routine ??= interpreter.RoutineOf(Method);
        var frame = new Value[routine.FrameSize];
        (frame[Routine.This], frame[Routine.FirstParameter]) = (model, state);
        if (clock is not null)
        {
            frame[Routine.FirstParameter + clock.Ordinal] = TimeAs(clock.Type, time);
        }

        if (moves is not null)
        {
            frame[Routine.FirstParameter + moves.Ordinal] = Value.Holding(sink);
        }

        var move = interpreter.Run(routine, frame);
        if (moves is null && !move.IsNull)
        {
            sink(move.Fields[0], (rate ?? throw Halt.Unknown()).ToDouble(move.Fields[1].Known));
        }
    }
}

/// <param name="subject">As a sentence begins with it.</param>
internal sealed class ListedSource(
    DeclaredTransition written,
    string name,
    string subject,
    Value target,
    ModelScope scope,
    Interpreter interpreter
) : MoveSource(name, subject, written.Value is null ? scope.Locate(written.Owner) : scope.Locate(written.Value))
{
    public int From => written.Transition.From;

    public override Value? PossibleTarget => target;

    private bool ReadsTime => written.Transition.IsTimeVarying;

    public override void Expand(Value model, Value state, double? time, MoveSink sink)
    {
        var transition = written.Transition;
        if (transition.IsSemiMarkov || ReadsTime && time is null)
        {
            throw Halt.Unknown();
        }

        double value = transition.Constant ?? Read(model, time);
        sink(target, transition.Kind is TransitionKind.MeanTime or TransitionKind.TimeSpan ? 1 / value : value);
    }

    private double Read(Value model, double? time)
    {
        var member = written.Owner;
        var read = interpreter.Function(member);
        var value = ReadsTime ? read(model, TimeAs(((IMethodSymbol)member).Parameters[0].Type, time)) : read(model);
        return member.ValueType().IsTimeSpan()
            ? TimeSpans.Measure(value, scope.Unit)
            : (NumberType.Of(member.ValueType()) ?? throw Halt.Unknown()).ToDouble(value);
    }
}
