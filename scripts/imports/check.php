<?php

/**
 * Usage: php scripts/imports/check.php FOLDER LAYER...
 *
 * Checks the imports of the crate whose lib.rs is in FOLDER. Layers come from the top, and one that has several
 * modules names them with commas between.
 *
 * 1. Each module of the crate has a layer, and imports nothing from a higher one.
 * 2. Among the files and subfolders of any one folder, imports form no circle.
 *
 * So only a mod.rs and the files below it may use each other. A name that a mod.rs passes on with `use` counts for the
 * file that defines it. Comments and tests do not count.
 */

declare(strict_types=1);

namespace ZM\Cache\Lint;

require __DIR__ . '/Crate.php';
require __DIR__ . '/Rule.php';

$folder = $argv[1];
$rule = new Rule(new Crate($folder), array_slice($argv, 2));
$faults = [...$rule->layerFaults(), ...$rule->circles()];
foreach ($faults as $fault) {
    echo "$folder: $fault\n";
}
exit($faults === [] ? 0 : 1);
