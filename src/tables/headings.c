#include "tables/headings.h"

enum { HEADING_CAPACITY = 64 };

typedef struct {
    char text[HEADING_CAPACITY];
} Heading;

/* Two words that tell the ends of an edge apart, at the start or the end of headings that are otherwise
 * equal. */
typedef struct {
    const char *words[2];
    PairRank alone; /* the rank of the two words by themselves */
    bool needs_gap; /* the word must be set off by punctuation */
} EndWords;

static const EndWords END_WORDS[] = {{{"source", "target"}, PAIR_OF_ENDS, false},
                                     {{"source", "destination"}, PAIR_OF_ENDS, false},
                                     {{"source", "dest"}, PAIR_OF_ENDS, false},
                                     {{"src", "dst"}, PAIR_OF_ENDS, false},
                                     {{"src", "dest"}, PAIR_OF_ENDS, false},
                                     {{"src", "tgt"}, PAIR_OF_ENDS, false},
                                     {{"from", "to"}, PAIR_OF_ENDS, false},
                                     {{"origin", "destination"}, PAIR_OF_ENDS, false},
                                     {{"origin", "dest"}, PAIR_OF_ENDS, false},
                                     {{"tail", "head"}, PAIR_OF_ENDS, false},
                                     {{"parent", "child"}, PAIR_OF_ENDS, false},
                                     {{"sender", "receiver"}, PAIR_OF_ENDS, false},
                                     {{"sender", "recipient"}, PAIR_OF_ENDS, false},
                                     {{"subject", "object"}, PAIR_OF_ENDS, false},
                                     {{"query", "target"}, PAIR_OF_ENDS, false},
                                     {{"query", "subject"}, PAIR_OF_ENDS, false},
                                     {{"query", "reference"}, PAIR_OF_ENDS, false},
                                     {{"query", "ref"}, PAIR_OF_ENDS, false},
                                     {{"qseqid", "sseqid"}, PAIR_OF_ENDS, false},
                                     {{"bait", "prey"}, PAIR_OF_ENDS, false},
                                     {{"citing", "cited"}, PAIR_OF_ENDS, false},
                                     {{"start", "end"}, PAIR_OF_WORDS, false},
                                     {{"left", "right"}, PAIR_OF_WORDS, false},
                                     {{"first", "second"}, PAIR_OF_WORDS, false},
                                     {{"1", "2"}, PAIR_NONE, false},
                                     {{"a", "b"}, PAIR_NONE, false},
                                     {{"x", "y"}, PAIR_NONE, true},
                                     {{"i", "j"}, PAIR_NONE, true},
                                     {{"u", "v"}, PAIR_NONE, true},
                                     {{"l", "r"}, PAIR_NONE, true}};

/* Lists of words, each between spaces. The first is in order of preference. */
static const char VERTEX_WORDS[] =
    " iid id vertex node name label snp rsid variant marker sample individual person user item member"
    " doc document record seq sequence nodeid vertexid sampleid userid itemid memberid docid documentid "
    "recordid snpid ";
static const char GROUP_WORDS[] =
    " group cluster bucket clique family fid component block band hash set class category community"
    " groupid clusterid bucketid familyid componentid blockid groupname ";
static const char OTHER_HEADINGS[] = " neighbor neighbors neighbour neighbours adjacent friend friends "
                                     "follower followee members items nodes vertices ids column col ";
static const char ATTRIBUTE_WORDS[] = " fid sid famid family chr chrom chromosome bp pos position cm maf af "
                                      "freq allele ref alt maj nonmaj ibs ibd het hom"
                                      " time date timestamp year age sex port lat lon lng latitude longitude "
                                      "x y z type score weight count degree len length size start end"
                                      " strand value pop bytes rank ";
static const char INDEX_WORDS[] = " index idx unnamed0 edge edgeid eid rowid no nr ";

/* In lower case, without ASCII punctuation or blanks. */
static Heading simplify(Span span) {
    Heading heading = {0};
    for (size_t i = 0, size = 0; i < span.size && size + 1 < HEADING_CAPACITY; i++) {
        const char c = span.at[i], lower = (char)(c | 0x20);
        if (lower >= 'a' && lower <= 'z')
            heading.text[size++] = lower;
        else if (is_digit(c) || (uint8_t)c >= 0x80)
            heading.text[size++] = c;
    }
    return heading;
}

/* Where the word stands in a list, or NULL. */
static const char *find_word(const char *list, const char *word) {
    const size_t size = strlen(word);
    for (const char *at = list; size && (at = strstr(at, word)); at++)
        if (at[-1] == ' ' && at[size] == ' ') return at;
    return NULL;
}

static unsigned column_called(const Row *row, const char *name) {
    for (unsigned column = 0; column < row->count; column++)
        if (*name && strcmp(simplify(row->fields[column].text).text, name) == 0) return column;
    return NO_COLUMN;
}

/* The column whose heading comes first in a list. */
static unsigned column_among(const Row *row, const char *list) {
    unsigned best = NO_COLUMN;
    const char *best_place = NULL;
    for (unsigned column = 0; column < row->count; column++) {
        const char *place = find_word(list, simplify(row->fields[column].text).text);
        if (!place || (best_place && place >= best_place)) continue;
        best = column;
        best_place = place;
    }
    return best;
}

static bool choose(unsigned first, unsigned second, unsigned columns[2]) {
    if (first == NO_COLUMN || second == NO_COLUMN || first == second) return false;
    columns[0] = first;
    columns[1] = second;
    return true;
}

static PairRank rank_of_stem(const char *stem) {
    const size_t size = strlen(stem);
    if (strcmp(stem, "iid") == 0) return PAIR_OF_PEOPLE;
    if (find_word(ATTRIBUTE_WORDS, stem)) return PAIR_OF_ATTRIBUTES;
    if (size >= 2 && strcmp(stem + size - 2, "id") == 0) return PAIR_OF_IDS;
    return find_word(VERTEX_WORDS, stem) ? PAIR_OF_NAMES : PAIR_OF_WORDS;
}

/* Whether a mark of one character makes a heading of this text, and not just of a name such as a1 or n21. */
static bool takes_mark(Span text, const char *stem, const EndWords *ends, bool at_start) {
    const size_t size = strlen(stem);
    if (!size || is_digit(*stem) || (is_digit(stem[size - 1]) && is_digit(*ends->words[0]))) return false;
    const bool has_gap = strchr("_.- ", text.at[at_start ? 1 : text.size - 2]) != NULL;
    if (at_start || ends->needs_gap) return has_gap && size > 1 && !(at_start && is_digit(*ends->words[0]));
    return size > 1 || span_equals(text, (Span){"V1", 2});
}

/* The pair that a column makes with the one whose heading has the other word in the same place. */
static HeadingPair pair_from(const Row *row, unsigned column, const Heading *own, const EndWords *ends,
                             bool at_start) {
    HeadingPair pair = {0};
    const size_t size = strlen(own->text), old_size = strlen(ends->words[0]);
    if (size < old_size ||
        memcmp(own->text + (at_start ? 0 : size - old_size), ends->words[0], old_size) != 0)
        return pair;
    char stem[HEADING_CAPACITY] = {0}, name[2 * HEADING_CAPACITY];
    memcpy(stem, own->text + (at_start ? old_size : 0), size - old_size);
    pair.is_numbered = old_size == 1;
    if (pair.is_numbered && !takes_mark(row->fields[column].text, stem, ends, at_start)) return pair;
    stpcpy(stpcpy(name, at_start ? ends->words[1] : stem), at_start ? stem : ends->words[1]);
    if (choose(column, column_called(row, name), pair.columns))
        pair.rank = *stem ? rank_of_stem(stem) : ends->alone;
    return pair;
}

static size_t insert_pair(HeadingPair pairs[MAX_PAIRS], size_t count, HeadingPair pair) {
    for (size_t i = 0; i < count; i++)
        if (pairs[i].columns[0] == pair.columns[0]) return count;
    size_t place = count;
    while (place && pairs[place - 1].rank < pair.rank) place--;
    if (!pair.rank || place == MAX_PAIRS) return count;
    count = MIN(count + 1, MAX_PAIRS);
    memmove(pairs + place + 1, pairs + place, (count - 1 - place) * sizeof pair);
    pairs[place] = pair;
    return count;
}

size_t find_heading_pairs(const Row *row, HeadingPair pairs[MAX_PAIRS]) {
    size_t count = 0;
    for (unsigned column = 0; column < row->count; column++) {
        const Heading own = simplify(row->fields[column].text);
        for (size_t i = 0; i < 2 * COUNT_OF(END_WORDS); i++)
            count = insert_pair(pairs, count, pair_from(row, column, &own, &END_WORDS[i / 2], i % 2));
    }
    return count;
}

bool find_letter_headings(const Row *row, unsigned columns[2]) {
    static const char *const LETTERS[][2] = {{"u", "v"}, {"i", "j"}, {"a", "b"}, {"row", "col"}};
    for (size_t i = 0; i < COUNT_OF(LETTERS); i++)
        if (choose(column_called(row, LETTERS[i][0]), column_called(row, LETTERS[i][1]), columns))
            return true;
    return false;
}

unsigned find_vertex_heading(const Row *row) {
    return column_among(row, VERTEX_WORDS);
}

bool find_weight_headings(const Row *row, unsigned columns[2]) {
    const unsigned weight = column_called(row, "weight");
    return choose(find_vertex_heading(row), weight, columns) || choose(0, weight, columns);
}

bool find_membership_headings(const Row *row, unsigned columns[2]) {
    const unsigned group = column_among(row, GROUP_WORDS);
    return choose(find_vertex_heading(row), group, columns) ||
           (row->count == 2 && group < 2 && choose(1 - group, group, columns));
}

bool find_family_headings(const Row *row, unsigned columns[2]) {
    if (choose(column_called(row, "fid1"), column_called(row, "fid2"), columns) ||
        choose(column_called(row, "fida"), column_called(row, "fidb"), columns))
        return true;
    const unsigned shared = column_called(row, "fid");
    if (shared != NO_COLUMN) columns[0] = columns[1] = shared;
    return shared != NO_COLUMN;
}

unsigned find_heading(const Row *row, Span wanted) {
    for (unsigned column = 0; column < row->count; column++)
        if (wanted.size && span_equals(row->fields[column].text, wanted)) return column;
    return column_called(row, simplify(wanted).text);
}

bool is_usual_heading(Span text) {
    const Heading heading = simplify(text);
    return find_word(VERTEX_WORDS, heading.text) || find_word(GROUP_WORDS, heading.text) ||
           find_word(OTHER_HEADINGS, heading.text);
}

bool is_index_heading(Span text) {
    return !text.size || find_word(INDEX_WORDS, simplify(text).text);
}
