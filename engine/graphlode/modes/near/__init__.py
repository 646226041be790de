"""Near matches: the closest things to a pattern that may not occur (Du, Zhang, Cao and Tong, KDD 2017)."""
