/** Runs in the report's page: filters, links to findings, and copying the command. */

const findings = [...document.querySelectorAll<HTMLElement>('.finding')];
const form = document.querySelector<HTMLFormElement>('#filters');

function foldOf(finding: Element): HTMLDetailsElement {
  return finding.querySelector('details') as HTMLDetailsElement;
}

/** The innermost comes first. */
function ancestorsOf<Found extends Element>(element: Element, selector: string): Found[] {
  const parent = element.parentElement?.closest<Found>(selector);
  return parent ? [parent, ...ancestorsOf<Found>(parent, selector)] : [];
}

function matches({ dataset }: HTMLElement, wanted: FormData): boolean {
  const words = String(wanted.get('search')).toLowerCase().split(/\s+/);
  const isChosen = (name: string): boolean => {
    const value = String(wanted.get(name));
    return value === '' || (dataset[name] ?? '').split(' ').includes(value);
  };
  return (
    ['kind', 'package', 'status'].every(isChosen) &&
    words.every((word) => dataset.search?.includes(word))
  );
}

/** A finding stays in view for the sake of one that is grouped under it. */
function applyFilters(): void {
  if (form === null) return;
  const wanted = new FormData(form);
  const matching = findings.filter((finding) => matches(finding, wanted));
  const visible = new Set(matching.flatMap((each) => [each, ...ancestorsOf(each, '.finding')]));
  for (const finding of findings) finding.hidden = !visible.has(finding);
  const shown = form.querySelector('output') as HTMLOutputElement;
  shown.textContent = `${matching.length} of ${findings.length} shown`;
}

/** A long listing of bytecode scrolls, and should open at its marked instruction. */
function centreListings(within: Element): void {
  for (const mark of within.querySelectorAll<HTMLElement>('pre mark')) {
    const listing = mark.closest('pre') as HTMLElement;
    listing.scrollTop = mark.offsetTop - listing.clientHeight / 2;
  }
}

function revealLinkedFinding(): void {
  const finding = findings.find(({ id }) => `#${id}` === location.hash);
  if (finding === undefined) return;
  if (finding.hidden) {
    form?.reset();
    applyFilters();
  }
  for (const fold of ancestorsOf<HTMLDetailsElement>(finding, 'details')) fold.open = true;
  foldOf(finding).open = true;
  finding.scrollIntoView();
  finding.querySelector('summary')?.focus({ preventScroll: true });
}

function setAllOpen(open: boolean): void {
  for (const finding of findings) if (!finding.hidden) foldOf(finding).open = open;
}

/** Where the clipboard is closed to the page, the selected command is still one key away. */
async function copyCommand(button: Element): Promise<void> {
  const command = button.previousElementSibling as HTMLElement;
  getSelection()?.selectAllChildren(command);
  try {
    await navigator.clipboard.writeText(command.textContent ?? '');
    button.textContent = 'Copied';
  } catch {
    button.textContent = 'Selected';
  }
}

function handleClick({ target }: MouseEvent): void {
  if (!(target instanceof Element)) return;
  if (target.matches('.copy')) void copyCommand(target);
  if (target.matches('#expand, #collapse')) setAllOpen(target.id === 'expand');
  // A link to where the page already is changes no hash.
  if (target.matches('.link') && target.getAttribute('href') === location.hash)
    revealLinkedFinding();
}

function focusSearchOnSlash(event: KeyboardEvent): void {
  if (event.key !== '/' || form === null || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  form.querySelector('input')?.focus();
}

form?.addEventListener('input', applyFilters);
form?.addEventListener('submit', (event) => event.preventDefault());
document.addEventListener('click', handleClick);
document.addEventListener('keydown', focusSearchOnSlash);
// `toggle` does not bubble, so it is caught on its way down.
document.addEventListener(
  'toggle',
  ({ target }) => {
    if (target instanceof HTMLDetailsElement && target.open)
      requestAnimationFrame(() => centreListings(target));
  },
  true,
);
addEventListener('hashchange', revealLinkedFinding);

document.body.classList.add('scripted');
document.querySelectorAll('.finding > details[open]').forEach(centreListings);
applyFilters();
revealLinkedFinding();
