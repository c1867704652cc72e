namespace MarkovDsl.Solvers;

/// <summary>One non-negative number for each state, and how accurate the numbers are.</summary>
internal readonly record struct Solution(double[] Values, Accuracy Accuracy);
