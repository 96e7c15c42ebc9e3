--TEST--
Each state that an interrupted save leaves of a mounted file loads, and the next save tidies it
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

[$old, $new] = ['{"k": 11, "l": 11}', '{"k": 22, "l": 22}'];
$separator = "\0\0\0\0zm_cache: unfinished save\n";
$journal = $separator . $new . pack('P', strlen($new)) . hash('sha256', $new, true);
foreach ([$old . $separator, $old . substr($journal, 0, -1), $old . $journal, '{"k": 22, "l": 11}' . $journal] as $bytes) {
    $file = new PersistenceFile($bytes);
    echo $file->run('Show::values(LightCache::getAll(), LightCache::savePersistence());'), json_encode($file->flat()), "\n";
}
?>
--EXPECT--
{"k":11,"l":11} true
{"k":11,"l":11}
{"k":11,"l":11} true
{"k":11,"l":11}
{"k":22,"l":22} true
{"k":22,"l":22}
{"k":22,"l":22} true
{"k":22,"l":22}
