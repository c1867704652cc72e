using MarkovDsl.Generators.Interpreting.Library;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Interpreting;

// Reading and writing variables, fields and elements. Writing to a struct's field stores a changed copy of the struct.
internal sealed partial class Translator
{
    private static readonly Store Nowhere = (_, _) => throw Halt.Unknown();

    /// <summary>The slot of the object that an initializer sets, or that a pattern looks into.</summary>
    private int receiverSlot;

    private bool IsConstructor => member is IMethodSymbol { MethodKind: MethodKind.Constructor };

    private Expression Variable(ISymbol variable)
    {
        if (slots.TryGetValue(variable, out int slot))
        {
            return Slot(slot);
        }

        return variable switch
        {
            ILocalSymbol when member is null => _ => interpreter.Constant(variable),
            IParameterSymbol when member is not null => Stored(variable, Slot(Routine.This)),
            _ => Unknown,
        };
    }

    private Expression Receiver(IInstanceReferenceOperation instance)
    {
        if (instance.ReferenceKind != InstanceReferenceKind.ContainingTypeInstance)
        {
            return Slot(receiverSlot);
        }

        return member is null ? Unknown : Slot(Routine.This);
    }

    /// <summary>A field, an automatic property or a captured parameter.</summary>
    private Expression Stored(ISymbol stored, Expression instance)
    {
        if (stored.IsStatic)
        {
            return stored.ContainingType.IsTimeSpan() && stored.Name == nameof(TimeSpan.Zero)
                ? Fixed(default)
                : _ => interpreter.Constant(stored.OriginalDefinition);
        }

        int slot = layouts.SlotOf(stored);
        return slot < 0 ? Unknown : frame => instance(frame).Fields[slot].Known;
    }

    private Expression Property(IPropertyReferenceOperation reference)
    {
        var property = reference.Property;
        return IsAutomatic(property)
            ? Stored(property, Translate(reference.Instance))
            : Call(property, reference.Instance, Arguments(reference.Arguments));
    }

    private static bool IsAutomatic(IPropertySymbol property) =>
        property.DeclaringSyntaxReferences.Length > 0 && property.Body() is null && !property.CanBeOverridden();

    private Expression Element(IArrayElementReferenceOperation element)
    {
        var (list, index) = Locate(element);
        return frame => Lists.At(list(frame), index(frame)).Known;
    }

    /// <summary>The innermost list and the index into it. An array of several dimensions is a list of lists.</summary>
    private (Expression List, Expression Index) Locate(IArrayElementReferenceOperation element)
    {
        var list = Translate(element.ArrayReference);
        var index = Index(element.Indices[0], list);
        foreach (var inner in element.Indices.Skip(1))
        {
            var (outerList, outerIndex) = (list, index);
            list = frame => Lists.At(outerList(frame), outerIndex(frame));
            index = Index(inner, list);
        }

        return (list, index);
    }

    private Expression Index(IOperation index, Expression list)
    {
        if (index is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd)
        {
            var distance = Translate(fromEnd.Operand);
            return frame => Value.Of(list(frame).As<List<Value>>().Count - distance(frame).Integer);
        }

        return index.Type.IsInteger() ? Translate(index) : Unknown;
    }

    private Store Place(IOperation? target) => Nested(() => DispatchPlace(target), Nowhere);

    private Store DispatchPlace(IOperation? target)
    {
        // The parts of a place are evaluated both to read it and to write it, so they must have no effects.
        if (
            target is null
            || target.Descendants().Any(part => part is IIncrementOrDecrementOperation or IAssignmentOperation)
        )
        {
            return Nowhere;
        }

        return target switch
        {
            IDiscardOperation => (_, _) => { }
            ,
            IDeclarationExpressionOperation declaration => Place(declaration.Expression),
            IVariableDeclaratorOperation declarator => ToSlot(Declare(declarator.Symbol)),
            ILocalReferenceOperation { Local.IsRef: false } local => ToSlot(Declare(local.Local)),
            IParameterReferenceOperation reference when slots.TryGetValue(reference.Parameter, out int slot) => ToSlot(
                slot
            ),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } => ToSlot(
                receiverSlot
            ),
            IInstanceReferenceOperation when IsConstructor => ToSlot(Routine.This),
            IFieldReferenceOperation reference => ToMember(reference),
            IPropertyReferenceOperation { Property.IsIndexer: true } reference => ToIndexer(reference),
            IPropertyReferenceOperation reference
                when IsAutomatic(reference.Property) && reference.Property.SetMethod?.Body() is null => ToMember(
                reference
            ),
            IArrayElementReferenceOperation element => ToElement(element),
            _ => Nowhere,
        };
    }

    private static Store ToSlot(int slot) => (frame, content) => frame[slot] = content;

    private Store ToMember(IMemberReferenceOperation reference)
    {
        int slot = layouts.SlotOf(reference.Member);
        if (slot < 0 || reference.Instance is not { } owner)
        {
            return Nowhere;
        }

        var read = Translate(owner);
        if (!reference.Member.ContainingType.IsValueType)
        {
            return (frame, content) => read(frame).Fields[slot] = content;
        }

        var write = Place(owner);
        return (frame, content) => write(frame, read(frame).With(slot, content));
    }

    private Store ToElement(IArrayElementReferenceOperation element)
    {
        var (list, index) = Locate(element);
        return (frame, content) => Lists.Set(list(frame), index(frame), content);
    }

    private Store ToIndexer(IPropertyReferenceOperation reference)
    {
        if (reference.Property.SetMethod is not { } setter || interpreter.Library.Find(setter) is not { } set)
        {
            return Nowhere;
        }

        var (table, key) = (Translate(reference.Instance), Translate(reference.Arguments[0].Value));
        return (frame, content) => set(table(frame), key(frame), content);
    }

    private Expression Assign(ISimpleAssignmentOperation assignment)
    {
        var value = Translate(assignment.Value);
        bool setsUpObject =
            IsConstructor
            && assignment.Target is IMemberReferenceOperation { Member.ContainingType.IsValueType: false };
        return Assign(Place(assignment.Target), setsUpObject ? Lenient(value) : value);
    }

    private static Expression Assign(Store store, Expression value) =>
        frame =>
        {
            var content = value(frame);
            store(frame, content);
            return content;
        };

    private Expression Update(ICompoundAssignmentOperation assignment)
    {
        var type = assignment.Target.Type;
        if (
            assignment.OperatorMethod is not null
            || type.IsNullable()
            || NumberType.Of(type) is not { } number
            || interpreter.Arithmetic.Binary(assignment.OperatorKind, number, assignment.IsChecked) is not { } apply
        )
        {
            return Unknown;
        }

        var (left, right) = (Translate(assignment.Target), Translate(assignment.Value));
        return Assign(Place(assignment.Target), frame => apply(left(frame), right(frame)));
    }

    private Expression Step(IIncrementOrDecrementOperation step)
    {
        if (step.OperatorMethod is not null || step.IsLifted || NumberType.Of(step.Type) is not { } number)
        {
            return Unknown;
        }

        var kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        var apply = interpreter.Arithmetic.Binary(kind, number, step.IsChecked)!;
        var one = number.IsReal ? Value.Of(1.0) : Value.Of(1L);
        var (read, write) = (Translate(step.Target), Place(step.Target));
        bool givesOldValue = step.IsPostfix;
        return frame =>
        {
            var before = read(frame);
            var after = apply(before, one);
            write(frame, after);
            return givesOldValue ? before : after;
        };
    }

    private Expression Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        var value = Translate(assignment.Value);
        return Assign(Receive(assignment.Target, assignment.Value.Type), value);
    }

    /// <summary>Stores a value of a type in a variable, or its parts in a tuple of them.</summary>
    private Store Receive(IOperation target, ITypeSymbol? type)
    {
        if (((target as IDeclarationExpressionOperation)?.Expression ?? target) is not ITupleOperation tuple)
        {
            var store = Place(target);
            var convert = interpreter.Conversions.Between(
                type,
                (target as IVariableDeclaratorOperation)?.Symbol.Type ?? target.Type
            );
            return convert is null ? store : (frame, content) => store(frame, convert(content));
        }

        if (Parts(type, tuple.Elements.Length) is not { } parts)
        {
            return Nowhere;
        }

        var stores = tuple.Elements.Select((element, index) => Receive(element, parts[index].Type)).ToArray();
        return (frame, content) =>
        {
            for (int index = 0; index < stores.Length; index++)
            {
                stores[index](frame, content.Fields[parts[index].Slot].Known);
            }
        };
    }

    /// <summary>What a tuple or a positional record deconstructs into; null for any other type.</summary>
    private List<(int Slot, ITypeSymbol Type)>? Parts(ITypeSymbol? type, int count)
    {
        if (type is INamedTypeSymbol { IsTupleType: true } tuple)
        {
            return tuple.TupleElements.Length == count
                ? [.. tuple.TupleElements.Select((part, slot) => (slot, part.Type))]
                : null;
        }

        var method = type
            ?.GetMembers("Deconstruct")
            .OfType<IMethodSymbol>()
            .FirstOrDefault(each => each.Parameters.Length == count);
        if (method is not { IsImplicitlyDeclared: true } || !Layouts.HasSlots(type!))
        {
            return null;
        }

        var parts = method
            .Parameters.Select(part =>
                (Slot: layouts.Of(type!).FindIndex(stored => stored.Name == part.Name), part.Type)
            )
            .ToList();
        return parts.Exists(part => part.Slot < 0) ? null : parts;
    }
}
