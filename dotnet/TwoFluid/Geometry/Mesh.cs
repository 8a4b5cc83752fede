namespace TwoFluid.Geometry;

/// <summary>A pipe cut into straight cells. Lengths are in metres.</summary>
public sealed class Mesh
{
    /// <summary>Takes one more face than cells, with distance measured along the pipe.</summary>
    public Mesh(double[] faceDistance, double[] faceElevation, double[] diameter, double[] roughness)
    {
        FaceDistance = [.. faceDistance];
        FaceElevation = [.. faceElevation];
        Diameter = [.. diameter];
        Roughness = [.. roughness];
    }

    /// <summary>The number of cells.</summary>
    public int Cells => Diameter.Length;

    internal double[] FaceDistance { get; }

    internal double[] FaceElevation { get; }

    internal double[] Diameter { get; }

    internal double[] Roughness { get; }

    internal double Length(int cell) => FaceDistance[cell + 1] - FaceDistance[cell];

    internal double Rise(int cell) => FaceElevation[cell + 1] - FaceElevation[cell];

    internal double Area(int cell) => Math.PI / 4 * Diameter[cell] * Diameter[cell];

    internal double CentreDistance(int cell) => (FaceDistance[cell] + FaceDistance[cell + 1]) / 2;

    internal double CentreElevation(int cell) => (FaceElevation[cell] + FaceElevation[cell + 1]) / 2;
}
