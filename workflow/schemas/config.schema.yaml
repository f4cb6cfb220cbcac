# A `description` is shown when its value is refused. A `default` completes a study.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  config_version: {const: 1}
  seed: {type: integer, minimum: 0}
  batch_size: {type: integer, minimum: 1}
  skip: &texts {type: array, items: {type: string}}
  data_dirs: *texts
  download:
    type: object
    additionalProperties: false
    properties:
      enabled: {type: boolean}
      timeout: &positive {type: number, exclusiveMinimum: 0}
      retries: {type: integer, minimum: 0, maximum: 10}
  studies:
    type: object
    propertyNames: &name
      type: string
      pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]*$"
      description: a name has only letters, digits, _ . and -, and starts with a letter or digit
    additionalProperties: {$ref: "#/$defs/study"}
  cases: {type: object, additionalProperties: false} # its keys are the cases that papers declare
  figures:
    type: object
    additionalProperties: false
    properties:
      formats: {type: array, items: {enum: [png, pdf, svg]}, minItems: 1, uniqueItems: true}
      width: {type: number, minimum: 50, maximum: 1000}
      dpi: {type: integer, minimum: 50, maximum: 1200}
      font: &text {type: string, minLength: 1}
      font_size: {type: number, minimum: 3, maximum: 40}
      palette: {type: [string, array], items: {type: string}}
      style: {type: [string, "null"]}
  files:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [sha256]
      properties:
        sha256: {$ref: "#/$defs/sha256"}
        urls: &urls {type: array, items: {type: string, pattern: "^https?://"}}
  sources:
    type: object
    propertyNames: *name
    additionalProperties: {$ref: "#/$defs/source"}

$defs:
  text: *text
  sha256:
    type: string
    pattern: "^[0-9a-f]{64}$"
    description: a SHA-256 is 64 digits and small letters, in quotes if it has only digits
  clutch:
    type: [string, "null"]
    pattern: "^(poisson|bernoulli|fixed|negative_binomial(:(?=.*[1-9])[0-9]*\\.?[0-9]+)?)$"
    description: use poisson, bernoulli, fixed, negative_binomial or negative_binomial:SIZE
  immortality: {enum: [correct, drop, ignore]}
  window:
    type: [array, "null"]
    items: {type: number}
    minItems: 2
    maxItems: 2
  allowed: {type: [array, "null"], items: {type: string}}
  share: {type: number, exclusiveMinimum: 0, maximum: 1}

  source:
    type: object
    additionalProperties: false
    allOf:
      - description: give one of path; file and sha256; folder and files; simulate
        oneOf:
          - required: [path]
          - required: [file, sha256]
          - required: [folder, files]
          - required: [simulate]
    properties:
      path: *text
      F: *text
      U: *text
      whole: {type: boolean}
      clonal: {type: boolean}
      timing: {enum: [census, textbook]}
      split: *text
      transposed: {type: boolean}
      blank_is_zero: {type: boolean}
      encoding: *text
      range:
        description: "use a range such as A3:D6 or Sheet2!A3:D6, a list of them, or {U: A3:D6, F: A9:D12}"
        anyOf: [*text, {type: array, items: *text}, {type: object, additionalProperties: *text}]
      columns:
        description: "say what each column is, as in {px: s_a, mx: f_a, ignore: [notes]}"
        type: object
        additionalProperties: {type: [string, array], items: *text}
      file: *text
      sha256: {$ref: "#/$defs/sha256"}
      folder: *text
      files: {type: object, minProperties: 1, additionalProperties: {$ref: "#/$defs/sha256"}}
      urls: *urls
      simulate: {type: integer, minimum: 1}
      group: *text
      species: *text
      interval: *positive
      birth: {type: array, items: {type: number}}
      clutch: {$ref: "#/$defs/clutch"}
      census: {enum: [pre, post]}
      records: # the file holds records of individuals, to which models are fitted
        description: use true, or the options of lifeluck fit
        anyOf:
          - const: true
          - type: object
            additionalProperties: false
            properties:
              id: {type: [string, array], items: *text}
              year: *text
              stage: *text
              size: *text
              age: *text
              offspring: *text
              fate: *text
              next_size: *text
              survived: *text
              alive: *text
              count: *text
              table: *text
              by: *text
              cells: {enum: [stage, size, offspring, captures]}
              range: *text
              encoding: *text
              columns: {type: object, additionalProperties: {type: [string, array], items: *text}}
              missing: {type: [string, number, array]}
              unseen: {type: [string, number, array]}
              only: {type: object}
              skip_census: {type: [string, number, array]}
              censused_by: *text
              birth: {type: [string, number, object]}
              clutch: *text
              interval: *positive
              recruitment: {anyOf: [const: observed, $ref: "#/$defs/share"]}
              fatal_breeding: {type: boolean}
              detection: {enum: [constant, stage, year]}
              fecundity: {type: object, additionalProperties: {type: number, minimum: 0}}
              stages: {type: array, items: {type: [string, number]}}
              merge: {type: object}
              dead: {type: [string, number, array]}
              max_age: {type: number}
              last_census: {type: [number, string]}
              complete: {type: boolean}
              cohort: {type: boolean}
              blank_is_zero: {type: boolean}
              gaps: {enum: [fill, dormant, split]}
              duplicates: {enum: [first, last, sum]}

  study:
    type: object
    additionalProperties: false
    properties:
      like: *text
      sources: {<<: *texts, uniqueItems: true, default: []}
      analysis: {default: natural_history} # one of those that papers declare
      screening:
        type: object
        additionalProperties: false
        properties:
          taxa: {type: object, additionalProperties: {type: array, minItems: 1}}
          join_subspecies: {type: boolean}
          synonyms: {type: object, propertyNames: *text, additionalProperties: *text}
          male_stages: {type: boolean}
          seasonal: {type: boolean}
          childless: {type: boolean}
          repeated_means: {type: boolean}
          complete_a: {type: boolean}
          split: {$ref: "#/$defs/allowed"}
          clonal: {type: boolean}
          irreducible: {type: boolean}
          primitive: {type: boolean}
          two_sex: {type: boolean}
          treatment: {$ref: "#/$defs/allowed"}
          composite: {$ref: "#/$defs/allowed"}
          lambda_range: {$ref: "#/$defs/window"}
          interval:
            anyOf: [enum: [any, known], *positive]
            description: use any, known or a number of years
          min_stages: {type: integer, minimum: 1}
          max_condition: {type: [number, "null"], minimum: 1}
          immortality: {$ref: "#/$defs/immortality"}
          immortality_threshold: {$ref: "#/$defs/share"}
          ipm_stable_share: {$ref: "#/$defs/share"}
          ipm_integration: {enum: [midpoint, bin_to_bin]}
          birth: {enum: [stable, first_stage]}
          clutch: {$ref: "#/$defs/clutch"}
          census: {enum: [pre, post, null]}
          outlier_fence: {type: [number, "null"], exclusiveMinimum: 0}
          flagged: &flagged {enum: [keep, drop]}
          exclude:
            type: array
            items:
              type: object
              additionalProperties: false
              required: [model_id, reason]
              properties:
                model_id: {type: [string, integer]}
                reason: *text
                source: *text
          exclude_file: {type: [string, "null"]}
      bootstrap: {type: integer, minimum: 100, maximum: 100000, default: 2000}
      tree: {type: [string, "null"], default: null}
      higher_taxon: {enum: [class, order, family], default: order}
      distributions:
        type: object
        additionalProperties: false
        properties:
          tail: {type: number, minimum: 1.0e-13, exclusiveMaximum: 1, default: 1.0e-6}
          cap: {type: integer, minimum: 1, maximum: 1048575, default: 16383}
      environments:
        type: object
        additionalProperties: false
        properties:
          min_years: {type: integer, minimum: 2, default: 3}
          autocorrelation: {type: number, minimum: -1, exclusiveMaximum: 1, default: 0.0}
      robustness:
        type: object
        additionalProperties: false
        properties:
          offspring: {type: array, items: {enum: [weighted, raw]}, default: [raw]}
          longevity:
            {type: array, items: {enum: [longevity, breeder_lifespan]}, default: [breeder_lifespan]}
          clutch: {type: array, items: {$ref: "#/$defs/clutch"}, default: []}
          immortality: {type: array, items: {$ref: "#/$defs/immortality"}, default: []}
          clutch_size: {type: array, items: {enum: [weighted, raw]}, default: []}
          flagged: {type: array, items: *flagged, default: []}
          ipm_integration: {type: array, items: {enum: [midpoint, bin_to_bin]}, default: []}
          lambda_range: {type: array, items: {$ref: "#/$defs/window"}, default: []}
          releases: &releases
            {type: object, propertyNames: *text, additionalProperties: *texts, default: {}}
          more_releases: *releases
      uncertainty:
        type: object
        additionalProperties: false
        properties:
          sample_size:
            default: null
            description: use a whole number from 1, a list with one for each stage, or one for each stage name
            anyOf:
              - type: "null"
              - &size {type: integer, minimum: 1, maximum: 1000000000}
              - {type: array, minItems: 1, items: *size}
              - {type: object, minProperties: 1, additionalProperties: *size}
          resamples: {type: integer, minimum: 2, maximum: 100000, default: 200}
