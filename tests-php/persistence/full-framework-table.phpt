--TEST--
The file of a framework's table that was fuller than its size loads whole
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile(json_encode(range(1, 804)));
echo $file->run(<<<'PHP'
    $config = ['size' => 512, 'hash_conflict_proportion' => 0.6, 'persistence_path' => $argv[1]];
    Show::fact('init', LightCache::init($config));
    Show::fact('loaded', count(LightCache::getAll()));
    Show::fact('one more', LightCache::set('new', 1));
    PHP, ['persistence_path' => '']);
?>
--EXPECT--
init: true
loaded: 804
one more: true
