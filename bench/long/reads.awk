# Makes up sequencing reads, then trims them by quality, counts k-mers, translates the reverse
# strand, and writes and reads back variants in VCF.

function draw(n) { seed = (seed * 16807) % 2147483647; return seed % n }

function revcomp(seq,   i, out) {
  for (i = length(seq); i > 0; i--) out = out comp[substr(seq, i, 1)]
  return out
}

function translate(seq,   i, protein) {
  for (i = 1; i + 2 <= length(seq); i += 3) protein = protein codon[substr(seq, i, 3)]
  return protein
}

function mean_quality(qual,   q, n, i, sum) {
  n = split(qual, q, "")
  for (i = 1; i <= n; i++) sum += phred[q[i]]
  return n ? sum / n : 0
}

function check_read(name, seq, qual,   n, i, copy, protein) {
  n = length(seq)
  while (n > 0 && phred[substr(qual, n, 1)] < 20) n--
  seq = substr(seq, 1, n); qual = substr(qual, 1, n)
  if (match(seq, /AGATCG|AAAAAAAA/)) seq = substr(seq, 1, RSTART - 1)
  if (length(seq) < 40 || mean_quality(qual) < 20) { dropped++; return }
  for (i = 1; i <= length(seq) - 5; i++) kmer[substr(seq, i, 6)]++
  copy = seq
  protein = translate(revcomp(seq))
  printf ">%s gc=%.3f orf=%d\n%s\n", name, gsub(/[GC]/, "", copy) / length(seq),
    match(protein, /M[^*]*\*/) ? RLENGTH : 0, protein
}

function check_variant(line,   f, n, i, pair, pairs, info, call, alleles) {
  n = split(line, f, "\t")
  for (i = split(f[8], pairs, ";"); i > 0; i--) { split(pairs[i], pair, "="); info[pair[1]] = pair[2] }
  if (f[7] != "PASS" || info["DP"] < 10) return
  for (i = 10; i <= n; i++) { split(f[i], call, ":"); alleles += gsub(/1/, "1", call[1]) }
  spectrum[alleles]++
  changes[f[4] f[5] ~ /AG|GA|CT|TC/ ? "transition" : "transversion"]++
}

BEGIN {
  seed = 42
  split("T C A G", base, " ")
  comp["A"] = "T"; comp["C"] = "G"; comp["G"] = "C"; comp["T"] = "A"
  amino = "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG"
  for (i = 0; i < 64; i++) codon[base[int(i / 16) + 1] base[int(i / 4) % 4 + 1] base[i % 4 + 1]] = substr(amino, i + 1, 1)
  for (i = 0; i <= 41; i++) phred[sprintf("%c", i + 33)] = i
  for (i = 0; i < 20000; i++) { genome = genome base[draw(4) + 1]; scores = scores sprintf("%c", 41 + draw(34)) }

  for (r = 1; r <= 20000; r++) {
    at = draw(19800) + 1
    check_read("read" r, substr(genome, at, 100), substr(scores, draw(19800) + 1, 100))
    line = "chr" (r % 22 + 1) "\t" at "\t.\t" substr(genome, at, 1) "\t" base[draw(4) + 1] "\t" draw(1000) / 10 "\t" \
      (draw(10) ? "PASS" : "LowQual") "\tDP=" draw(60) ";AF=" draw(1000) / 1000 ";MQ=60\tGT:DP:GQ"
    for (i = 0; i < 8; i++) line = line "\t" draw(2) "/" draw(2) ":" draw(40) ":" draw(99)
    check_variant(line)
  }
  for (k in kmer) if (kmer[k] > 800) print k, kmer[k]
  for (k in spectrum) print k, spectrum[k]
  print dropped, changes["transition"], changes["transversion"]
}
