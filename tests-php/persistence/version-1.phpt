--TEST--
A version 1 file opens, and is written again as it was
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile($fixture = file_get_contents(__DIR__ . '/fixtures/version-1.json'));
echo $file->run(<<<'PHP'
    Show::fact('values', LightCache::getAll() === [
        10001 => ['sign_days' => 12, 7 => [1, 1.0, '1']],
        'binary' => ["\xff" => "\0\xff", 'text:' => 'plain'],
        'cooldown' => ['left' => 3],
        'infinite_cooldown' => -INF,
        'marked_with_deadline' => 'float:INF',
        'stored_null' => null,
    ]);
    Show::fact('deadlines', array_map(fn ($key) => LightCache::getExpireTS($key), ['cooldown', 'marked_with_deadline', 'binary']));
    unlink($argv[1]);
    LightCache::savePersistence();
    PHP);
Show::fact('written as it was', $file->text() === $fixture);
?>
--EXPECT--
values: true
deadlines: [4102444800,4102444802,-1]
written as it was: true
