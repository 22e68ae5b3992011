select(.quantity > 30) | "\(.id) \(.tags[0])"
