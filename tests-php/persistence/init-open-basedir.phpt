--TEST--
init() refuses a path outside open_basedir
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
echo Php::run(<<<'PHP'
    ini_set('open_basedir', __DIR__);
    try {
        ZM\Store\LightCache::init(['persistence_path' => $argv[1]]);
    } catch (InvalidArgumentException $error) {
        echo $error->getMessage();
    }
    PHP, [], [$file->path])->output();
?>
--EXPECT--
"persistence_path" is outside open_basedir
