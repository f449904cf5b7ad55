/* SymbSk as a C library: the QIPASIR interface, and certificates, limits and interruption beside it.
 * Link with -lsymbsk. MIT licence; symbsk_notices gives those of the libraries in it.
 *
 * Texts are UTF-8. No call throws or aborts. One that fails returns 0 or NULL, and symbsk_error says why.
 * A solver is for one thread at a time, except in symbsk_interrupt. Separate solvers may run at once.
 * The library cannot be unloaded, and cannot be used in a child that was forked after its first call.
 *
 * The first call starts a runtime in the host's process. What that changes there:
 * - It reserves address space for the heap: as much as the machine has memory, or an eighth of ulimit -v if that is less,
 *   and at least 256 MB. To choose, set SYMBSK_RESERVE_MB in the environment before. A solver that needs more says
 *   "memory limit". Each engine's thread also reserves a stack while it runs, of 256 MB or 1/128 of ulimit -v.
 * - It takes SIGSEGV, SIGFPE and SIGRTMIN, and passes on to the host's earlier handlers what is not meant for it. A host
 *   that sets one of these later must do the same. All other signals, SIGPIPE among them, stay as they are.
 * - It keeps one idle thread. */
#ifndef SYMBSK_H
#define SYMBSK_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { SYMBSK_UNKNOWN = 0, SYMBSK_TRUE = 10, SYMBSK_FALSE = 20 };

/* Why this thread's last call failed, or NULL if it did not. A limit is no failure. The text lasts until the next call. */
const char *symbsk_error(void);

/* The licences of SymbSk and of all that is compiled into it, for a program that ships the library to show. */
const char *symbsk_notices(void);

/* ---- QIPASIR ----
 * A failed qipasir_new_variable, qipasir_add or qipasir_assume cannot return its error. It spoils the solver, which from
 * then on answers 0 with that error, and never about a formula that was not meant. */

const char *qipasir_signature(void);
void *qipasir_init(void);
void qipasir_release(void *solver);

/* Even levels are existential, odd ones universal, and 0 is outermost. Any level can get variables at any time. */
void qipasir_new_variable(void *solver, int variable, int level);

/* Adds a literal to the open clause, or ends it with 0. A variable that was never declared gets level 0. */
void qipasir_add(void *solver, int literal);

/* For the next qipasir_solve alone. An existential literal is a unit clause. A universal one is what the opponent plays. */
void qipasir_assume(void *solver, int literal);

/* 10, 20, or 0 after a limit or a failure. What it learns serves the later calls. */
int qipasir_solve(void *solver);

/* If the outermost block's player has won: the literal where the winning move makes it true, and else its negation.
 * 0 for any other variable. */
int qipasir_val(void *solver, int literal);

/* 1 if the answer rests on this assumption: an existential one after 20, a universal one after 10. Those with 1 are enough
 * for the answer. If a limit keeps it from finding out, every assumption gets 1. */
int qipasir_failed(void *solver, int literal);

/* While a call on this solver works, its own thread asks the callback every few milliseconds. Non-zero ends the call. */
void qipasir_set_terminate(void *solver, void *state, int (*terminate)(void *state));

/* ---- More for solvers ---- Those that return an int give 1 for success, unless they say otherwise. */

/* A pop takes back the clauses since its push. Variables stay. */
int symbsk_push(void *solver);
int symbsk_pop(void *solver);

/* Limits for each later call that takes this solver; 0 is none. Memory is that of all solvers in the process. */
int symbsk_set_timeout(void *solver, double seconds);
int symbsk_set_memory(void *solver, uint64_t bytes);

/* How many threads solve or check at once; at first one per core, up to 8. With one, a run repeats exactly. */
int symbsk_set_threads(void *solver, int threads);

/* From any thread, but not from a signal handler: ends the call that runs on this solver now, if one does. */
void symbsk_interrupt(void *solver);

/* The limit that ended the last call on this solver, or what the last check found; else "". It lasts until the next call. */
const char *symbsk_message(void *solver);

/* ---- Formulas and evidence ---- They never change, and outlive their solver. Each needs one symbsk_free. */

typedef struct symbsk_formula symbsk_formula;
typedef struct symbsk_evidence symbsk_evidence; /* a certificate, a proof or a log */

void symbsk_free(void *formula_evidence_or_result);

/* Whether this thread's later reads take a file that looks damaged or has two readings, and tell symbsk_warnings what they
 * assumed. At first they refuse it. Returns the setting as it was. */
int symbsk_set_lenient(int is_on);

/* QDIMACS, DQDIMACS, QCIR, DQCIR, QAIGER or SMT-LIB. A file may be compressed. */
symbsk_formula *symbsk_read_formula(const char *path);
symbsk_formula *symbsk_parse_formula(const char *text);
symbsk_evidence *symbsk_read_evidence(const char *path);

/* Writes the format that the extension names, whole or not at all. QDIMACS takes no variable above 2^30 - 1, and QCIR any. */
int symbsk_save(const void *formula_or_evidence, const char *path);

/* Decides a whole formula under the solver's limits: 10, 20 or 0. The solver's own clauses play no part, and stay. */
int symbsk_solve_formula(void *solver, const symbsk_formula *formula);

/* The formula of the last answer, with its assumptions. */
symbsk_formula *symbsk_get_formula(void *solver);

/* The winner's strategy for that formula, or for a false DQBF a DQRAT proof. It opens with the move of qipasir_val.
 * This may take as long as solving afresh, and gives NULL after a limit. */
symbsk_evidence *symbsk_get_certificate(void *solver);

/* The answer that the evidence proves, 10 or 20, or 0 if it proves none. Unless is_invalid is NULL, it gets 1 if the
 * evidence is wrong, and else 0. */
int symbsk_check(void *solver, const symbsk_formula *formula, const symbsk_evidence *evidence, int *is_invalid);

/* Lists that end with NULL, and last as long as their formula or evidence. */
const char *const *symbsk_warnings(const void *formula_or_evidence); /* what was untidy in its file, or assumed */
const char *const *symbsk_outermost(const symbsk_formula *formula);
const char *const *symbsk_inputs(const symbsk_evidence *certificate);  /* the loser's variables */
const char *const *symbsk_outputs(const symbsk_evidence *certificate); /* the winner's */

/* 1 if the evidence is a strategy, which can be queried and drawn, and 0 for a proof or a log. */
int symbsk_is_certificate(const symbsk_evidence *evidence);

enum { SYMBSK_OPEN = -1, SYMBSK_FREE = 2 };

/* Takes 0, 1 or SYMBSK_OPEN for each input. Gives each output 0, 1, SYMBSK_OPEN if it still depends on an open input, or
 * SYMBSK_FREE if either value wins. */
int symbsk_query(const symbsk_evidence *certificate, const signed char *inputs, signed char *outputs);

/* The strategy as decision diagrams, or NULL after a limit. With the formula that it wins, and not NULL, the forest leaves
 * a variable free where either value wins. */
symbsk_evidence *symbsk_forest(void *solver, const symbsk_evidence *certificate, const symbsk_formula *formula);

/* A certificate as "aag", "blif", "v", "smt2", "dddmp", "dot", "svg" or "html", or NULL after a limit. It lasts until the next
 * call on the solver. */
const char *symbsk_text(void *solver, const symbsk_evidence *certificate, const char *format);

/* ---- Jobs ---- All that the command line offers, by its own words and with its defaults. */

typedef struct symbsk_result symbsk_result; /* needs one symbsk_free */

/* Runs a command, such as {"solve", "f.qdimacs", "--engine", "bdd", "--proof", "f.qrat", "--check", NULL}, with the solver's
 * threads and limits unless the arguments give others. Its own clauses play no part. For solve, count, eliminate,
 * core, check and synthesize, a formula or evidence that is not NULL stands where an argument is "-".
 * Two things go beyond the command line. synthesize and eliminate need no OUT. And solve takes "--return" with "certificate", "log",
 * "resolution", "qrat" or "dqrat" to keep that piece in memory; "evidence" is the certificate, or for a false DQBF a DQRAT proof.
 * For a count, an optimum, a condition or a core, "--return evidence" keeps the piece "the evidence", which the command check
 * verifies. The report has the count, the value and the core, and the piece "the condition" is a circuit.
 * Bad input gives NULL. A limit gives a result with what there is, unless no memory is left even for that. */
symbsk_result *symbsk_run(void *solver, const char *const *arguments, const symbsk_formula *formula, const symbsk_evidence *evidence);

/* Runs an SMT-LIB script with options of solve, such as {"--check", "--return", "certificate", NULL}. The answer and the pieces
 * are those of its last check-sat. The report has its "replies", and the last model as "words". */
symbsk_result *symbsk_run_script(void *solver, const char *script, const char *const *options);

/* 10, 20 or 0. The answer stands even if pieces are missing. Under "--check" it is 0 until a piece has proved it. */
int symbsk_answer(const symbsk_result *result);

/* What the command prints under "--json". This text and those below last as long as the result. */
const char *symbsk_report(const symbsk_result *result);

/* The names of the pieces that were asked for, ending with NULL: each file as it was named, and words such as "the proof". */
const char *const *symbsk_pieces(const symbsk_result *result);

enum { SYMBSK_MISSING = 0, SYMBSK_UNVERIFIED = 1, SYMBSK_VERIFIED = 2 };
int symbsk_piece_state(const symbsk_result *result, const char *name);

/* Why the piece is missing, or "". */
const char *symbsk_piece_reason(const symbsk_result *result, const char *name);

/* The piece's certificate, log or proof, with a handle of its own; or NULL if it has none. */
symbsk_evidence *symbsk_piece_evidence(const symbsk_result *result, const char *name);

#ifdef __cplusplus
}
#endif

#endif
