#include "experiments/spec/mistakes.h"

#include "experiments/spec/filter_check.h"
#include "experiments/spec/names_section.h"
#include "experiments/workers/versions.h"

/* A parameter may name the script, so the points of a command's grid are checked, up to so many. */
enum { CHECKED_POINTS = 10000 };

static void warn_of_short_ranges(const Document *document, const Section *section, const Grid *grid,
                                 cb_warning_handler warn) {
    for (size_t i = 0; i < grid->axis_count; i++) {
        const GridAxis *axis = &grid->axes[i];
        const Entry *entry = section_find(section, grid->base.table[axis->slot]->name);
        if (axis->short_range)
            warn_at_line(document, entry->line, warn,
                         "the range '%.200s' yields only its first value; give it a smaller step, "
                         "as in 0..0.2 step 0.1",
                         axis->short_range);
    }
}

static cb_status check_scripts(const Experiment *experiment, const AlgorithmConfig *config,
                               cb_error *error) {
    Job job = {config->algorithm, config->command, experiment->folder};
    for (int64_t i = 0; i < config->grid.size && i < CHECKED_POINTS; i++) {
        grid_point(&config->grid, i, &job.params);
        if (check_job_files(&job, error) != CB_OK)
            return at_line(
                &experiment->document,
                section_find(config->section, config->command ? "command" : "oracle")->line,
                CB_ERR_INPUT, error);
    }
    return CB_OK;
}

cb_status check_for_mistakes(Experiment *experiment, cb_warning_handler warn, cb_error *error) {
    const Document *document = &experiment->document;
    for (size_t i = 0; i < experiment->set_count; i++)
        warn_of_short_ranges(document, experiment->sets[i].section, &experiment->sets[i].grid,
                             warn);
    for (size_t i = 0; i < experiment->config_count; i++)
        warn_of_short_ranges(document, experiment->configs[i].section, &experiment->configs[i].grid,
                             warn);
    warn_of_empty_filters(experiment, warn);
    warn_of_idle_names(experiment, warn);
    cb_status status = CB_OK;
    for (size_t i = 0; status == CB_OK && i < experiment->config_count; i++)
        if (experiment->configs[i].runs_commands)
            status = check_scripts(experiment, &experiment->configs[i], error);
    return status;
}
