--TEST--
Each state that an interrupted save leaves of a mounted file loads, and the next save tidies it
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

[$old, $new] = ['{"k": 11, "l": 11}', '{"k": 22, "l": 22}'];
$separator = "\0\0\0\0zm_cache: unfinished save\n";
$journal = $separator . $new . pack('P', strlen($new)) . hash('sha256', $new, true);
$states = [
    'journal begun' => $old . $separator,
    'journal all but whole' => $old . substr($journal, 0, -1),
    'journal whole' => $old . $journal,
    'text half rewritten' => '{"k": 22, "l": 11}' . $journal,
];
foreach ($states as $state => $bytes) {
    echo "$state\n";
    $file = new PersistenceFile($bytes);
    echo $file->run(<<<'PHP'
        Show::fact('loaded', LightCache::getAll());
        Show::fact('saved', LightCache::savePersistence());
        PHP);
    Show::fact('in the file', $file->flat());
}
?>
--EXPECT--
journal begun
loaded: {"k":11,"l":11}
saved: true
in the file: {"k":11,"l":11}
journal all but whole
loaded: {"k":11,"l":11}
saved: true
in the file: {"k":11,"l":11}
journal whole
loaded: {"k":22,"l":22}
saved: true
in the file: {"k":22,"l":22}
text half rewritten
loaded: {"k":22,"l":22}
saved: true
in the file: {"k":22,"l":22}
