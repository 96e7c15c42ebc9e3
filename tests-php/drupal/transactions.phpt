--TEST--
With the manual's settings, saves and reads that overlap give what Drupal's own cache gives, and with all bins they do not
--CONFLICTS--
drupal
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Drupal::skipUnlessGiven();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Drupal;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$setUps = ["Drupal's own" => '', 'the manual' => Drupal::manualSettings(), 'all bins' => Drupal::allBinsSettings()];
foreach ($setUps as $label => $settings) {
    $site = new Drupal(Drupal::manualIni(), $settings);
    $site->run('drupal_flush_all_caches();');
    $word = 'Word' . bin2hex(random_bytes(4));
    $begin = '$transaction = Drupal::database()->startTransaction();';
    $rename = fn (int $id): string => "Drupal\\node\\Entity\\Node::load($id)->setTitle('$word')->save();";
    $isRenamed = fn (int $id): array => [
        $site->run("return Drupal\\node\\Entity\\Node::load($id)->label();") === $word,
        str_contains($site->get($site->run("return Drupal\\node\\Entity\\Node::load($id)->toUrl()->toString();"))->text(), $word),
    ];
    $right = [];

    $isRenamed(1);
    $site->interrupt($begin . $rename(1), 'Drupal\node\Entity\Node::load(1);');
    $right['a read during a save'] = $isRenamed(1) === [true, true];

    $site->run($begin . $rename(2) . 'Drupal\node\Entity\Node::load(2); $transaction->rollBack();');
    $right['a rollback'] = $isRenamed(2) === [false, false];

    $blocks = 'return array_map("strval", array_column(Drupal::service("plugin.manager.block")->getDefinitions(), "admin_label"));';
    $site->interrupt("$begin Drupal\\block_content\\Entity\\BlockContent::create(['type' => 'basic', 'info' => '$word'])->save();", $blocks);
    $right['a new block'] = in_array($word, $site->run($blocks), true);

    $menu = 'try { return count(Drupal::menuTree()->load("main", new Drupal\Core\Menu\MenuTreeParameters())); } catch (Throwable) { return 0; }';
    $site->run($menu);
    // An entry that is invalidated ends a second before the request that does so began.
    $saveMenu = 'Drupal\system\Entity\Menu::load("footer")->save();';
    $right['a menu'] = $site->interrupt('sleep(1);', $saveMenu, $menu) > 0;
    Show::fact("$label is wrong after", array_keys($right, false));
}
?>
--EXPECT--
Drupal's own is wrong after: []
the manual is wrong after: []
all bins is wrong after: ["a read during a save","a rollback","a new block","a menu"]
