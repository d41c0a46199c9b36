import { defineTable, integer, nullable, text } from '../../../tables/schema.js';
import { headways } from '../schemas.js';

export const headwayFindings = defineTable('Headways that look wrong. They are used as given.', {
  finding: text(
    '`triangle` if a third train between the two would let them follow closer, `overtaking` or `meeting` if that can happen on the track.',
  ),
  ...headways.columns,
  consistent_headway: integer('The nearest headway without this finding.'),
  between_track: nullable(text("For `triangle`: the third train's track.")),
  between_type: nullable(text('Its type.')),
});
