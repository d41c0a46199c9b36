// The first screen.
import type { Findings } from '../findings/finding.js';
import { html } from '../page/markup.js';
import type { Markup } from '../page/markup.js';
import type { Study } from '../study/study.js';

export function renderSummary(study: Study, { lead, figures, answers, terms }: Findings): Markup {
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
    <div class="answers">${cards}</div>
    <p class="small">${terms}</p>`;
}
