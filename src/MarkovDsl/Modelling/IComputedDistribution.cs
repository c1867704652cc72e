namespace MarkovDsl.Modelling;

/// <summary>Marks a distribution that a solver gave, typed or not, whose sum is 1 only within its accuracy.</summary>
internal interface IComputedDistribution;
