<?php

declare(strict_types=1);

namespace ZM\Cache\Lint;

/** The two parts of the rule that check.php states. */
final class Rule
{
    /** @var array<string, array<string, string>> For each module, the siblings that it imports, each with an example */
    private array $siblings = [];

    /** @param list<string> $layers */
    public function __construct(private readonly Crate $crate, private readonly array $layers)
    {
        foreach ($crate->modules() as $module) {
            foreach ($crate->importsOf($module) as $import) {
                $this->note($module, $import);
            }
        }
    }

    /** @return list<string> */
    public function layerFaults(): array
    {
        $depths = [];
        foreach ($this->layers as $depth => $layer) {
            foreach (explode(',', $layer) as $name) {
                $depths["crate::$name"] = $depth;
            }
        }
        $faults = [];
        foreach (preg_grep('~^crate::\w+$~', $this->crate->modules()) as $module) {
            if (!isset($depths[$module])) {
                $faults[] = "$module has no layer";
                continue;
            }
            foreach ($this->siblings[$module] ?? [] as $import => $example) {
                if (isset($depths[$import]) && $depths[$import] < $depths[$module]) {
                    $faults[] = "$example, which is in a higher layer";
                }
            }
        }
        return $faults;
    }

    /** @return list<string> Each import that is part of a circle */
    public function circles(): array
    {
        $faults = [];
        foreach ($this->siblings as $module => $imports) {
            foreach ($imports as $import => $example) {
                if (isset($this->reachedFrom($import)[$module])) {
                    $faults[] = "$example, which leads back to $module";
                }
            }
        }
        return $faults;
    }

    /** An import counts between the two siblings at which the paths part. They do not part if one is below the other. */
    private function note(string $module, string $import): void
    {
        $from = explode('::', $module);
        $to = explode('::', $import);
        for ($length = 1; $length <= min(count($from), count($to)); $length++) {
            $importer = implode('::', array_slice($from, 0, $length));
            $imported = implode('::', array_slice($to, 0, $length));
            if ($importer !== $imported) {
                $this->siblings[$importer][$imported] ??= "$module imports $import";
                return;
            }
        }
    }

    /** @return array<string, string> By module */
    private function reachedFrom(string $module): array
    {
        $reached = $this->siblings[$module] ?? [];
        do {
            $countBefore = count($reached);
            foreach (array_keys($reached) as $other) {
                $reached += $this->siblings[$other] ?? [];
            }
        } while (count($reached) > $countBefore);
        return $reached;
    }
}
