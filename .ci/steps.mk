# The steps of .ci/run. They share the CPUs through one make, the longest first, and each builds in its own folder.

TIMED = started=$$(date +%s) && $(MAKE) --no-print-directory $(2) && echo "== $(1): passed in $$(($$(date +%s) - started)) s"

ADDRESS_FLAGS := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all
THREAD_FLAGS  := -O1 -g1 -fsanitize=thread
PLAIN_BUILD   := BUILD=build/gcc CC=gcc CFLAGS='-O2 -Werror'

# A test is ten to twenty times slower under ThreadSanitizer, which finds nothing in one that has one thread.
THREADED_SUITES := store sort webgraph stream sweep external portfolio regions dense exact sat bound clique papers solve library stopping

# These long tests judge results. Shorter ones in their suites run the same threads.
THREADED_SUITES += -portfolio.it_beats_plain_arw_at_equal_work -portfolio.a_lattice_becomes_one_perfect_crystal \
                   -portfolio.each_method_alone_comes_close_to_the_proven_optimum \
                   -bound.is_near_the_optimum_of_sparse_graphs -stopping.kills_at_random_moments_lose_nothing_that_was_saved \
                   -clique.a_hub_that_cannot_be_loaded_is_still_in_the_clique \
                   -portfolio.the_search_gains_and_repeats_with_little_or_ample_memory \
                   -solve.without_scratch_space_the_search_still_works \
                   -papers.all_gain_and_repeat_themselves_in_their_least_memory \
                   -webgraph.all_forms_of_cnr_2000_are_one_graph \
                   -solve.combining_is_optimal_in_memory_and_gains_out_of_core \
                   -solve.sets_are_maximal_and_bounds_hold_after_a_heavy_cut_or_no_work \
                   -store.scattered_lists_are_read_without_the_blocks_between_them \
                   -store.lists_survive_every_way_of_reading

every-step: address thread plain python lint

address:
	+$(call TIMED,Tests under AddressSanitizer and UndefinedBehaviorSanitizer,\
	    test BUILD=build/asan CC=gcc CFLAGS='$(ADDRESS_FLAGS)')

thread:
	+$(call TIMED,Threaded suites under ThreadSanitizer,\
	    test BUILD=build/tsan CC=gcc CFLAGS='$(THREAD_FLAGS)' SUITES='$(THREADED_SUITES)')

plain:
	+$(call TIMED,Tests built by gcc without warnings,test $(PLAIN_BUILD))

python: plain
	+$(call TIMED,The Python package,python-test $(PLAIN_BUILD))

lint:
	+$(call TIMED,Formatting and linting with clang's warnings,lint)

.PHONY: every-step address thread plain python lint
