namespace MarkovDsl;

/// <summary>The model is not valid, or the question has no meaning for it. The message names the cause.</summary>
/// <param name="message">What is wrong, naming the transition, the state and the value.</param>
/// <param name="innerException">What the model's own code threw, if anything.</param>
public sealed class ModelException(string message, Exception? innerException = null)
    : MarkovException(message, innerException);
