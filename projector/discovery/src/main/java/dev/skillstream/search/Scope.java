package dev.skillstream.search;

import java.io.IOException;
import java.util.Set;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.SmallFloat;

/**
 * The live skills of some vaults in one state of the index. All statistics are taken within it, so
 * neither other people's vaults nor unmerged deletions change an order.
 */
final class Scope {
  final int size;

  private final FixedBitSet members;

  /** By part and entry, the part's length as Lucene packs it. */
  private final byte[][] lengths;

  /** By part. */
  private final float[] meanLengths = new float[Part.values().length];

  /** Hears of an entry that has a term. */
  interface Visitor {
    void has(int entry, int times);
  }

  Scope(IndexReader reader, Set<String> vaultIds) throws IOException {
    members = new FixedBitSet(reader.maxDoc());
    lengths = new byte[Part.values().length][reader.maxDoc()];
    for (LeafReaderContext leaf : reader.leaves()) {
      Bits live = leaf.reader().getLiveDocs();
      for (String vaultId : vaultIds) {
        PostingsEnum entries =
            leaf.reader().postings(new Term(SearchDocuments.VAULT, vaultId), PostingsEnum.NONE);
        while (entries != null && entries.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
          if (live == null || live.get(entries.docID())) {
            members.set(leaf.docBase + entries.docID());
          }
        }
      }
    }
    size = members.cardinality();
    for (Part part : Part.values()) {
      measure(reader, part);
    }
  }

  /** What one occurrence counts in a look-up, once the part's length is allowed for. */
  @SuppressWarnings("EnumOrdinal") // The arrays live no longer than the process.
  float weight(Part part, int entry) {
    return discount(part.lengthShare, length(part, entry), meanLengths[part.ordinal()]);
  }

  /** The same for a task. */
  @SuppressWarnings("EnumOrdinal")
  float weight(TaskField field, int entry) {
    float length = 0;
    float mean = 0;
    for (Part part : field.parts) {
      length += length(part, entry);
      mean += meanLengths[part.ordinal()];
    }
    return discount(field.lengthShare, length, mean);
  }

  private static float discount(float lengthShare, float length, float mean) {
    return 1 / (1 - lengthShare + lengthShare * length / Math.max(1, mean));
  }

  @SuppressWarnings("EnumOrdinal")
  private int length(Part part, int entry) {
    return SmallFloat.byte4ToInt(lengths[part.ordinal()][entry]);
  }

  /** Skips ahead in the postings, so a small vault costs little in a large store. */
  void visit(IndexReader reader, Term term, Visitor visitor) throws IOException {
    for (LeafReaderContext leaf : reader.leaves()) {
      int end = leaf.docBase + leaf.reader().maxDoc();
      int wanted = next(leaf.docBase);
      PostingsEnum entries = wanted < end ? leaf.reader().postings(term, PostingsEnum.FREQS) : null;
      while (entries != null && wanted < end) {
        int local = wanted - leaf.docBase;
        int found = local == entries.docID() + 1 ? entries.nextDoc() : entries.advance(local);
        if (found == DocIdSetIterator.NO_MORE_DOCS) {
          break;
        }
        if (members.get(leaf.docBase + found)) {
          visitor.has(leaf.docBase + found, entries.freq());
        }
        wanted = next(leaf.docBase + found + 1);
      }
    }
  }

  private int next(int from) {
    return from < members.length() ? members.nextSetBit(from) : DocIdSetIterator.NO_MORE_DOCS;
  }

  @SuppressWarnings("EnumOrdinal")
  private void measure(IndexReader reader, Part part) throws IOException {
    long total = 0;
    for (LeafReaderContext leaf : reader.leaves()) {
      NumericDocValues norms = leaf.reader().getNormValues(part.name());
      for (int entry = next(leaf.docBase);
          norms != null && entry < leaf.docBase + leaf.reader().maxDoc();
          entry = next(entry + 1)) {
        if (norms.advanceExact(entry - leaf.docBase)) {
          lengths[part.ordinal()][entry] = (byte) norms.longValue();
          total += SmallFloat.byte4ToInt((byte) norms.longValue());
        }
      }
    }
    meanLengths[part.ordinal()] = (float) total / Math.max(1, size);
  }
}
