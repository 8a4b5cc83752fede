namespace TwoFluid.Closures;

/// <summary>A flow pattern. It is a label for the user: the forces do not switch with it.</summary>
public enum Regime
{
    /// <summary>Gas over a flat layer of liquid.</summary>
    StratifiedSmooth,

    /// <summary>Gas over a wavy layer of liquid.</summary>
    StratifiedWavy,

    /// <summary>Long bubbles between bodies of liquid that fill the pipe.</summary>
    Slug,

    /// <summary>Frothy, oscillating flow in a steep pipe.</summary>
    Churn,

    /// <summary>A film all round the wall, and a core of gas.</summary>
    Annular,

    /// <summary>Most of the liquid carried as drops.</summary>
    Mist,

    /// <summary>Bubbles rising through liquid in a steep pipe.</summary>
    Bubble,

    /// <summary>Bubbles kept small by turbulence.</summary>
    DispersedBubble,

    /// <summary>Gas alone.</summary>
    Gas,

    /// <summary>Liquid alone.</summary>
    Liquid,
}
