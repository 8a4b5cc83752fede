using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>The mean slug of each cell, by Taitel and Barnea's (1990) unit cell with a uniform film. All is 0 where there are no slugs.</summary>
internal sealed class UnitCells(PipeState s, Faces faces)
{
    private readonly SlugLaw law = new(s, faces);

    public void Report(Profile profile)
    {
        const int Passes = 20;
        s.Holdup.CopyTo(law.Film, 0);
        Array.Clear(law.FilmVelocity);
        law.Remember(double.PositiveInfinity);
        law.Update(8);
        bool[] slugging = [.. Enumerable.Range(0, s.Cells + 1).Select(i => i > 0 && law.Carries(i) && law.Slugs(i))];
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int i = 1; i <= s.Cells; i++)
            {
                law.Film[i] = Math.Clamp(law.Film[i] - (0.7 * law.Surplus(i)), 0, s.Holdup[i] + 1e-12);
            }

            law.Update(2);
        }

        void Add(string name, Func<int, double> value) => profile.Columns[name] = [.. Enumerable.Range(1, s.Cells).Select(i => slugging[i] ? value(i) : 0)];
        Add("slug_frequency", law.Frequency);
        Add("slug_length", law.MeanLength);
        Add("slug_fraction", law.SlugFraction);
        Add("slug_velocity", i => law.Nose[i]);
        Add("slug_holdup", i => law.BodyHoldup[i]);
        Add("film_holdup", i => law.Film[i]);
    }
}
