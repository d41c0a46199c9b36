// The first screen.
import { delayFindings } from '../findings/delays.js';
import { sentences } from '../findings/finding.js';
import type { Findings } from '../findings/finding.js';
import { lineFindings } from '../findings/line.js';
import { networkDelayFindings } from '../findings/network-delays.js';
import { networkFindings } from '../findings/network.js';
import { slotFindings } from '../findings/slots.js';
import { stationFindings } from '../findings/station.js';
import { html } from '../page/markup.js';
import type { Markup } from '../page/markup.js';
import type { Study } from '../study/study.js';

const NO_FINDINGS: Findings = {
  lead: 'This report covers no delays and no choice of routes, so it shows the inputs and does not judge stability.',
  figures: [],
  answers: [],
  terms: '',
};

/** A station leads, and a network or a line beside it adds its answers. */
async function findingsOf(study: Study): Promise<Findings> {
  const all = [
    await stationFindings(study),
    await networkDelayFindings(study),
    await networkFindings(study),
    await lineFindings(study),
    await slotFindings(study),
  ];
  const found = all.filter((findings) => findings !== undefined);
  if (found.length)
    return {
      ...found[0],
      answers: found.flatMap(({ answers }) => answers),
      terms: sentences(...found.map(({ terms }) => terms)),
    };
  return delayFindings(study) ?? NO_FINDINGS;
}

export async function renderSummary(study: Study): Promise<Markup> {
  const { lead, figures, answers, terms } = await findingsOf(study);
  const keys = figures.map(
    ({ value, label, meaning }) =>
      html`<div class="key">
        <p><strong>${value}</strong> ${label}</p>
        <p class="small">${meaning}</p>
      </div>`,
  );
  const cards = answers.map(
    ({ question, paragraphs, section }) =>
      html`<div class="answer">
        <h2><a href="#${section}">${question}</a></h2>
        ${paragraphs.map((paragraph) => paragraph && html`<p>${paragraph}</p>`)}
      </div>`,
  );
  return html`${study.params.notes.map((note) => html`<p class="note">${note}</p>`)}
    ${study.warnings.map((warning) => html`<p class="note warning">${warning}</p>`)}
    <p class="lead">${lead}</p>
    <div class="cards">${keys}</div>
    <div class="cards">${cards}</div>
    <p class="small">${terms}</p>`;
}
