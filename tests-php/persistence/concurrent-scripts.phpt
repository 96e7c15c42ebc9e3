--TEST--
Scripts with tables of their own, saving at once, keep one another's keys
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$start = fn (int $script) => $file->start(<<<PHP
    for (\$i = 1; \$i <= 20; \$i++) {
        LightCache::set('script$script', \$i, -2);
        LightCache::savePersistence() or print LightCache::\$last_error;
    }
    PHP);
foreach (array_map($start, range(1, 4)) as $script) {
    echo $script->wait()->output();
}
Show::fact('in the file', $file->flat());
?>
--EXPECT--
in the file: {"script1":20,"script2":20,"script3":20,"script4":20}
