package search

import "context"

// polish is the local search for a plan of one scenario. Its work grows with the square of the case, and on a large
// one it adds nothing to a descent that has converged.
type polish struct{ localSearch }

func (p *polish) run(ctx context.Context, b *board) error {
	if !isSmall(b.model) && b.Ending == Converged {
		return nil
	}
	return p.localSearch.run(ctx, b)
}
