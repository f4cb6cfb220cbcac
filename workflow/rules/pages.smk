# The pages that people open.

from lifeluck.pages import outline

PAGE_FILES = sorted(
    str(path)
    for kind in ("html", "css", "js")
    for path in fingerprints.PACKAGE.glob(f"pages/**/*.{kind}")
)


rule explorer:
    """One page to search and compare the models of a study."""
    input:
        unpack(of_study(PLAN.explored)),
        templates=PAGE_FILES,
    output:
        "results/{study}/explorer.html",
    log:
        "logs/{study}/explorer.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(800),
    params:
        simulated=setting("simulated"),
        stored=of_study(PLAN.is_stored),
        sources=setting("sources"),
        code=fingerprint("explorer"),
    script:
        "../../scripts/explorer.py"


rule study_page:
    """A study's figures with their findings, and published values beside ours."""
    input:
        of_study(outline.shown_files, PLAN),
        templates=PAGE_FILES,
    output:
        page=paths.index(paths.STUDY),
        story=outline.story_file(),
    log:
        "logs/{study}/page.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(600),
    params:
        outline=of_study(outline.outline, PLAN),
        code=fingerprint("study_page"),
    script:
        "../../scripts/study_page.py"


rule front_page:
    """What luck is, the main findings, and the way to every study."""
    input:
        stories=lambda wildcards: [outline.story_file(study) for study in PLAN.default_studies()],
        pages=lambda wildcards: [paths.index(study) for study in PLAN.default_studies()],
        reproduction=paths.REPRODUCTION,
        templates=PAGE_FILES,
    output:
        page=paths.index(),
        headlines=paths.HEADLINES,
    log:
        "logs/front_page.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(100),
    params:
        missing=lambda wildcards: PLAN.missing(),
        skipped=SETTINGS["skip"],
        code=fingerprint("front_page"),
    script:
        "../../scripts/front_page.py"
