--TEST--
The advice to raise a limit names the place that set it, in every process
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"a": 1, "b": 2, "c": "too long"}');
echo $file->run(<<<'PHP'
    eval('namespace ZM; class Framework { static function start($config) { Store\LightCache::init($config); } }');
    $advise = function (): void {
        LightCache::set('full', 1) || print LightCache::$last_error . "\n";
        LightCache::set('a', 'too long') || print LightCache::$last_error . "\n";
    };
    LightCache::set('a', 1);
    $advise();
    (new Fork(fn () => LightCache::init(['size' => 1])))->result();
    $advise();
    ZM\Framework::start(['size' => 1, 'max_strlen' => 4, 'persistence_path' => $argv[1]]);
    $advise();
    PHP, ['persistence_path' => '', 'size' => 1, 'max_strlen' => 4]);
?>
--EXPECT--
the table is full at 1 entries; raise zm_cache.light_cache.size
the value is longer than 4 bytes; raise zm_cache.light_cache.max_strlen
the table is full at 1 entries; raise 'size' in LightCache::init()
the value is longer than 4 bytes; raise zm_cache.light_cache.max_strlen
Warning: loading DIR/_cache.json: these entries do not fit, and stay in the file: "b" (the table is full at 1 entries; raise $config['light_cache']['size'] in config/global.php), "c" (the value is longer than 4 bytes; raise $config['light_cache']['max_strlen'] in config/global.php)
the table is full at 1 entries; raise $config['light_cache']['size'] in config/global.php
the value is longer than 4 bytes; raise $config['light_cache']['max_strlen'] in config/global.php
zm_cache: a write to LightCache was refused: the table is full at 1 entries; raise zm_cache.light_cache.size
zm_cache: a write to LightCache was refused: the value is longer than 4 bytes; raise zm_cache.light_cache.max_strlen
zm_cache: a write to LightCache was refused: the table is full at 1 entries; raise 'size' in LightCache::init()
zm_cache: a write to LightCache was refused: the table is full at 1 entries; raise $config['light_cache']['size'] in config/global.php
zm_cache: a write to LightCache was refused: the value is longer than 4 bytes; raise $config['light_cache']['max_strlen'] in config/global.php
